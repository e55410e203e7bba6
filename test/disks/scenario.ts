export const scenarios = [];

/**
 * Adds a test to the store's suite. It runs on each set-up that `when` accepts, and is given an `openStudio`.
 * Every file in `scenarios/` is loaded.
 *
 * @example
 * scenario('a publish is stored', everywhere, ({ bob, crate }) => {
 *   bob.publishCrate(1);
 *   expectVersions(crate, [1]);
 * });
 */
export function scenario(name, when, run) {
  scenarios.push({ name, when, run });
}

export const everywhere = () => true;

/** Under Wine over Samba a command takes seconds, so only what is most at risk runs there. */
export const exceptTheSlowest = ({ name }) => name !== 'windows-on-samba';

/** For a scenario with Bob alone, to which a mixed set-up would add nothing. */
export const onEachKind = ({ isMixed }) => !isMixed;

export const on =
  (...names) =>
  ({ name }) =>
    names.includes(name);
