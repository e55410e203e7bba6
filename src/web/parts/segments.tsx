import type { VNode } from 'preact';

interface SegmentsProps<T extends string> {
  label: string;
  names: Record<T, string>;
  /** Default: all that have a name. */
  values?: readonly T[];
  chosen: T;
  onChoose: (value: T) => void;
}

/** A row of buttons, of which one is pressed. */
export function Segments<T extends string>({ label, names, values, chosen, onChoose }: SegmentsProps<T>): VNode {
  return (
    <fieldset class="segments" aria-label={label}>
      {(values ?? (Object.keys(names) as T[])).map((value) => (
        <button key={value} type="button" aria-pressed={value === chosen} onClick={() => onChoose(value)}>
          {names[value]}
        </button>
      ))}
    </fieldset>
  );
}
