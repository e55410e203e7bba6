// Pictures that are shown flat, one alone or a sequence whose name has `####` for the number.

import * as z from 'zod';
import { text } from '../../../messages/text.ts';
import type { AssetFiles } from '../../base/asset-files.ts';
import { decodeImage } from '../../image/codecs/decode-image.ts';
import { IMAGE_EXTENSION } from '../../image/codecs/image-format.ts';
import type { Image } from '../../image/image.ts';
import { defer } from '../files/look-kind.ts';
import { errorAt, type Place } from '../files/place.ts';
import { type Fallback, type Parameter, parameter } from './parameters.ts';

export interface FlatImage {
  written: string;
  place: Place;
  /** For a sequence, the frame that is being read. */
  frame?: number;
}

/** Crops are given in the file's own pixels, so it is reduced only when it is huge. */
const LONGEST_SIDE = 8192;
/** A sequence would otherwise stay in memory whole. */
const IMAGES_KEPT = 8;
const DECODED = new WeakMap<AssetFiles, Map<string, Promise<Image>>>();

/** The `#` of a URI is followed by a name. */
const isSequence = (written: string): boolean => /#+[^#/\\]*\.\w+$/.test(written.replace(/^[^/]{2,}:\/[^#]*#/, ''));

export function flatImage<Given extends Fallback<never>>(
  fallback: Given,
  description: string,
): Parameter<FlatImage, Given> {
  const form = z
    .string()
    .min(1)
    .transform((written) =>
      defer(
        (reader, place): FlatImage => ({ written, place, frame: isSequence(written) ? reader.frame() : undefined }),
      ),
    );
  return parameter(form, fallback, { description, takes: 'file or URI' });
}

/** Of a sequence, the file with this number or the last before it. The first stands in for any before itself. */
export function loadFlatImage({ written, place, frame }: FlatImage, files: AssetFiles, number = frame): Promise<Image> {
  const members = frame === undefined ? [] : files.resolveNumbered(written, place.file);
  const member = members.findLast((each) => each.number <= (number ?? 0)) ?? members[0];
  const path = member?.path ?? files.resolveAs([IMAGE_EXTENSION], written, place.file);
  if (path === undefined) throw errorAt(place, text.looks.noSuchFile(written), 'not-found');

  const known = DECODED.get(files) ?? new Map<string, Promise<Image>>();
  const image =
    known.get(path) ?? decodeImage(files.read(path), path, { role: 'color', maxSide: LONGEST_SIDE, upright: true });
  known.delete(path);
  DECODED.set(files, new Map([...known, [path, image] as const].slice(-IMAGES_KEPT)));
  return image;
}
