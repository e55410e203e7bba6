import { printParseErrorCode, visit } from 'jsonc-parser';
import { text } from '../../../messages/text.ts';
import { LOOK_LIMITS } from './limits.ts';
import { errorAt, ORIGINS, type Origin, type Place } from './place.ts';

export type JsonObject = Record<string, unknown>;

export const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

interface OpenValue extends Origin {
  value: JsonObject | unknown[];
  /** Of the field whose value comes next. */
  next?: Place;
}

/** JSON with comments and trailing commas. Every object and list is entered in `ORIGINS`. */
export function parseJson(source: string, file: string): unknown {
  const open: OpenValue[] = [];
  let root: unknown;
  const lineAt = (lineIndex: number): Place => ({ file, line: lineIndex + 1 });

  function attach(value: unknown, lineIndex: number): Place {
    const owner = open.at(-1);
    if (!owner) {
      root = value;
      return lineAt(lineIndex);
    }
    const { key = (owner.value as unknown[]).length, line } = owner.next ?? lineAt(lineIndex);
    const place = { file, line, key, parent: owner.place };
    owner.members.set(key, place);
    (owner.value as JsonObject)[key] = value;
    return place;
  }

  function begin(value: OpenValue['value'], lineIndex: number): void {
    if (open.length >= LOOK_LIMITS.nesting) {
      throw errorAt(lineAt(lineIndex), text.looks.nestedTooDeeply(LOOK_LIMITS.nesting), 'limit');
    }
    const origin = { place: attach(value, lineIndex), members: new Map() };
    ORIGINS.set(value, origin);
    open.push({ ...origin, value });
  }

  function nameField(key: string, lineIndex: number): void {
    const owner = open[open.length - 1];
    owner.next = { ...lineAt(lineIndex), key, parent: owner.place };
    const earlier = owner.members.get(key);
    if (earlier) throw errorAt(owner.next, text.looks.givenTwice(earlier.line));
    if (key === '__proto__') throw errorAt(owner.next, text.looks.unknownField(undefined, []));
  }

  visit(
    source,
    {
      onObjectBegin: (_offset, _length, line) => begin({}, line),
      onArrayBegin: (_offset, _length, line) => begin([], line),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (key, _offset, _length, line) => nameField(key, line),
      onLiteralValue: (value, _offset, _length, line) => void attach(value, line),
      onError(code, offset, length, line) {
        const found = source.slice(offset, offset + Math.min(length, 40));
        throw errorAt(lineAt(line), describeSyntax(printParseErrorCode(code), found));
      },
    },
    { allowTrailingComma: true },
  );
  return root;
}

function describeSyntax(code: string, found: string): string {
  const { syntax } = text.looks;
  if (found === '' || code === 'UnexpectedEndOfComment') return syntax.endsEarly;
  if (/^['\u2018-\u201e]/.test(found) || code === 'UnexpectedEndOfString') return syntax.quotes(found);
  if (code === 'InvalidEscapeCharacter' || code === 'InvalidUnicode') return syntax.backslash(found);
  if (code === 'CommaExpected') return syntax.comma(found);
  return syntax.unexpected(found);
}
