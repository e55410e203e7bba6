import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { checkLimit } from '../../base/limits.ts';
import type { LoadContext } from '../load-context.ts';
import { readXml, type XmlElement } from '../xml.ts';

/** An element together with what it inherits from those around it. */
export interface Element {
  tag: string;
  name: string;
  attributes: XmlElement['attributes'];
  /** By name. Of two with one name, the first. */
  children: Map<string, Element>;
  /** The file that holds it. */
  file: string;
  colorSpace?: string;
  filePrefix: string;
}

const MOST_BYTES = 64_000_000;
/** Definitions that we have built in, so that a document need not bring them. */
const STANDARD_LIBRARY = /(^|[\\/])(stdlib|pbrlib|bxdf|nprlib|cmlib)[\\/_]/;

/** A document's top-level elements by name, with those of the documents it includes. */
export function readDocument(path: string, context: LoadContext): Map<string, Element> {
  const elements = new Map<string, Element>();
  const seen = new Set<string>();
  let bytes = 0;

  const include = (file: string, depth: number): void => {
    if (seen.has(file)) return;
    seen.add(file);
    checkLimit('referenceDepth', depth, path);
    bytes += context.files.size(file);
    if (bytes > MOST_BYTES) throw new SqError('limit', text.materials.fileTooLarge(path, MOST_BYTES / 1e6));
    const root = readXml(context.files.read(file), file);
    if (root.name !== 'materialx') throw new SqError('bad-file', text.models.wrongFormat(file, 'MaterialX'));
    for (const [name, element] of inherit(root, { file, filePrefix: '' }).children) {
      if (!elements.has(name)) elements.set(name, element);
    }
    for (const { name, attributes } of root.children) {
      if (name !== 'xi:include' || !attributes.href || STANDARD_LIBRARY.test(attributes.href)) continue;
      const included = context.files.resolve(attributes.href, file);
      if (included) include(included, depth + 1);
      else context.warn(text.materials.missingInclude(file, attributes.href));
    }
  };
  include(path, 0);
  return elements;
}

function inherit(source: XmlElement, parent: Pick<Element, 'file' | 'colorSpace' | 'filePrefix'>): Element {
  const { attributes } = source;
  const element: Element = {
    tag: source.name,
    name: attributes.name ?? '',
    attributes,
    children: new Map(),
    file: parent.file,
    colorSpace: attributes.colorspace || parent.colorSpace,
    filePrefix: attributes.fileprefix ?? parent.filePrefix,
  };
  for (const child of source.children) {
    const name = child.attributes.name;
    if (name !== undefined && !element.children.has(name)) element.children.set(name, inherit(child, element));
  }
  return element;
}

export function childrenOf(element: Element, ...tags: string[]): Element[] {
  return [...element.children.values()].filter((child) => tags.includes(child.tag));
}
