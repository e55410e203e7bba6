import { Parser } from 'htmlparser2';
import { decodeText } from '../../fileio/text.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { checkLimit } from '../base/limits.ts';

export interface XmlElement {
  /** As written, with any prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** The text directly inside it. */
  text: string;
}

/** Sees each element as it closes. Returning true leaves it out of the tree, so long lists need no memory. */
export type XmlConsumer = (element: XmlElement, parent: XmlElement) => boolean;

const DECLARATION_BYTES = 200;

/**
 * The root element of an XML file. A document type is skipped, so no entity it declares is expanded or fetched.
 * A bare `<` in an attribute is accepted, because MaterialX writes `<UDIM>` that way.
 */
export function readXml(bytes: Uint8Array, path: string, consume?: XmlConsumer): XmlElement {
  const source = decodeText(bytes, { legacy: declaredEncoding(bytes, path) });
  const document: XmlElement = { name: '', attributes: {}, children: [], text: '' };
  const open = [document];
  let ended = false;

  const parser: Parser = new Parser(
    {
      onopentag(name, attributes): void {
        checkLimit('nesting', open.length, path);
        open.push({ name, attributes, children: [], text: '' });
      },
      ontext(content): void {
        open[open.length - 1].text += content;
      },
      onclosetag(name, implied): void {
        if (ended) throw new SqError('bad-file', text.models.truncated(path));
        if (implied && source[parser.endIndex - 1] !== '/') {
          throw new SqError('bad-file', text.models.unclosedElement(path, name));
        }
        const element = open.pop() as XmlElement;
        const parent = open[open.length - 1];
        if (!consume?.(element, parent)) parent.children.push(element);
      },
    },
    { xmlMode: true },
  );

  if (!/^\s*</.test(source)) throw new SqError('bad-file', text.models.wrongFormat(path, 'XML'));
  parser.write(source);
  ended = true;
  parser.end();
  if (document.children.length === 0) throw new SqError('bad-file', text.models.truncated(path));
  return document.children[0];
}

/** The code page that the declaration names. Unicode is told from the bytes, as editors convert without redeclaring. */
function declaredEncoding(bytes: Uint8Array, path: string): string | undefined {
  const head = Buffer.from(bytes.subarray(0, DECLARATION_BYTES)).toString('latin1');
  const label = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(head)?.[1];
  if (!label || /^utf/i.test(label)) return undefined;
  try {
    return new TextDecoder(label).encoding;
  } catch (cause) {
    throw new SqError('bad-file', text.models.unknownEncoding(path, label), { cause });
  }
}
