import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { Mat4 } from '../../math/vector.ts';
import { NumberList } from '../number-list.ts';
import { TextScanner } from '../text-scanner.ts';
import { readXml, type XmlElement } from '../xml.ts';

export interface ColladaDocument {
  path: string;
  root: XmlElement;
  /** The element of this kind that `#id` or a bare id names. Exporters reuse an id for things of different kinds. */
  find(kind: string, reference: string | undefined): XmlElement | undefined;
}

export function readDocument(bytes: Uint8Array, path: string): ColladaDocument {
  const byId = new Map<string, XmlElement>();
  const root = readXml(bytes, path, (element) => {
    if (element.attributes.id !== undefined) byId.set(`${element.name} ${element.attributes.id}`, element);
    return false;
  });
  if (root.name !== 'COLLADA') throw new SqError('bad-file', text.models.wrongFormat(path, 'COLLADA'));
  return { path, root, find: (kind, reference = '') => byId.get(`${kind} ${reference.trim().replace(/^#/, '')}`) };
}

/** The first element down this path of names. */
export function descend(element: XmlElement | undefined, ...names: string[]): XmlElement | undefined {
  return names.reduce((parent, name) => parent?.children.find((child) => child.name === name), element);
}

export function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function inputOf(element: XmlElement | undefined, semantic: string): XmlElement | undefined {
  return childrenOf(element, 'input').find((input) => input.attributes.semantic === semantic);
}

export function numbersOf(element: XmlElement | undefined): Float64Array {
  const scanner = new TextScanner(Buffer.from(element?.text ?? '', 'latin1'));
  const numbers = new NumberList(Float64Array);
  while (scanner.nextWord()) numbers.push(scanner.number());
  return numbers.view();
}

export function numberOf(element: XmlElement | undefined): number | undefined {
  return numbersOf(element).find(Number.isFinite);
}

/** The first `width` numbers of each item of the `<source>` that is referred to. */
export function sourceNumbers(document: ColladaDocument, reference: string | undefined, width: number): Float64Array {
  const source = document.find('source', reference);
  const all = numbersOf(descend(source, 'float_array'));
  const accessor = descend(source, 'technique_common', 'accessor')?.attributes;
  const stride = Math.max(Number(accessor?.stride) || 0, width);
  const numbers = all.subarray(Number(accessor?.offset ?? 0));
  if (stride === width) return numbers;
  return new Float64Array(Math.floor(numbers.length / stride) * width).map(
    (_, at) => numbers[Math.floor(at / width) * stride + (at % width)],
  );
}

/** COLLADA writes a matrix row by row. */
export function matrixAt(numbers: Float64Array, first = 0): Mat4 {
  return Array.from({ length: 16 }, (_, cell) => numbers[first + 4 * (cell % 4) + (cell >> 2)]);
}
