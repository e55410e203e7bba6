// Keywords, pins and metadata, each edited in place.
import type { VNode } from 'preact';
import type { AssetDetails } from '../../server/schemas.ts';
import { type AssetView, addressOf, EVERYTHING } from '../address.ts';
import { useCanWrite, useHasRole } from '../api.ts';
import { commaSeparated, submitted } from '../parts/fields.ts';
import { Icon, IconButton } from '../parts/icon.tsx';
import { text } from '../text.ts';
import { editAsset } from './edit.ts';

/** A form's handler. The form is emptied only if the change was made. */
function adding(change: (field: (name: string) => string) => Promise<boolean>): (event: Event) => Promise<void> {
  return async (event) => {
    const form = event.currentTarget as HTMLFormElement;
    if (await change(submitted(event))) form.reset();
  };
}

export function Keywords({ asset: { uri, keywords } }: { asset: AssetDetails }): VNode {
  const canWrite = useCanWrite();
  const edit = (body: object): Promise<boolean> => editAsset('PATCH', 'keywords', { uri }, body);
  return (
    <div class="chips">
      {keywords.map((keyword) => (
        <span key={keyword} class="chip">
          <a class="label" href={addressOf({ ...EVERYTHING, filters: [`keyword:${keyword}`] })}>
            {keyword.toLowerCase()}
          </a>
          {canWrite && (
            <IconButton
              icon="close"
              label={text.remove(keyword.toLowerCase())}
              onClick={() => edit({ remove: [keyword] })}
            />
          )}
        </span>
      ))}
      {canWrite && (
        <form class="adder" onSubmit={adding((field) => edit({ add: commaSeparated(field('keywords')) }))}>
          <Icon name="plus" />
          <input
            name="keywords"
            aria-label={text.addKeyword}
            placeholder={text.addKeyword}
            autocomplete="off"
            required
          />
        </form>
      )}
    </div>
  );
}

export function Pins({ asset, view }: { asset: AssetDetails; view: AssetView }): VNode {
  const { uri, version: shown } = asset;
  const canWrite = useCanWrite();
  const put = (pin: string, version: number, locked?: boolean): Promise<boolean> =>
    editAsset('PUT', 'pin', { uri }, { pin, version, locked });
  const mayUnlock = useHasRole('admin');
  const controls = (pin: string, version: number): VNode | false =>
    asset.lockedPins.includes(pin) ? (
      mayUnlock && <IconButton icon="unlocked" label={text.unlockPin(pin)} onClick={() => put(pin, version, false)} />
    ) : (
      <>
        {version !== shown && (
          <IconButton icon="pin" label={text.movePin(pin, shown)} onClick={() => put(pin, shown)} />
        )}
        <IconButton icon="locked" label={text.lockPin(pin)} onClick={() => put(pin, version, true)} />
        <IconButton icon="close" label={text.remove(pin)} onClick={() => editAsset('DELETE', 'pin', { uri, pin })} />
      </>
    );
  return (
    <>
      {Object.entries(asset.pins).map(([pin, version]) => (
        <div key={pin} class="pair line pin">
          <a href={addressOf({ ...view, version: pin })}>{pin}</a>
          <span>
            <span class={`badge ${version === shown ? 'accent' : ''}`}>
              v{version}
              {pin !== 'LATEST' && asset.lockedPins.includes(pin) && <Icon name="locked" />}
            </span>
          </span>
          {canWrite && pin !== 'LATEST' && controls(pin, version)}
        </div>
      ))}
      {canWrite && (
        <form class="adder" onSubmit={adding((field) => put(field('pin'), shown))}>
          <Icon name="plus" />
          <input
            name="pin"
            aria-label={text.addPin(shown)}
            placeholder={text.addPin(shown)}
            autocomplete="off"
            required
          />
        </form>
      )}
    </>
  );
}

export function Metadata({ asset: { uri, metadata } }: { asset: AssetDetails }): VNode {
  const canWrite = useCanWrite();
  const edit = (body: object): Promise<boolean> => editAsset('PATCH', 'metadata', { uri }, body);
  return (
    <>
      {Object.entries(metadata).map(([key, value]) => (
        <div key={key} class="pair line">
          <span class="key">{key.toLowerCase()}</span>
          {canWrite ? (
            <>
              {/* Not controlled, so that a live update leaves alone what is being typed. */}
              <input
                key={value}
                class="in-place"
                defaultValue={value}
                aria-label={key}
                onChange={(event) => edit({ set: { [key]: event.currentTarget.value } })}
              />
              <IconButton icon="close" label={text.remove(key)} onClick={() => edit({ remove: [key] })} />
            </>
          ) : (
            <span>{value}</span>
          )}
        </div>
      ))}
      {canWrite && (
        <form class="pair line" onSubmit={adding((field) => edit({ set: { [field('key')]: field('value') } }))}>
          <span class="adder">
            <Icon name="plus" />
            <input name="key" aria-label={text.key} placeholder={text.key} autocomplete="off" required />
          </span>
          <input name="value" class="in-place" aria-label={text.value} placeholder={text.value} autocomplete="off" />
          <button type="submit" class="icon-button" aria-label={text.add} title={text.add}>
            <Icon name="plus" />
          </button>
        </form>
      )}
    </>
  );
}
