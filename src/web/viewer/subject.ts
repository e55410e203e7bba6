import type { AssetDetails, Subject } from '../../server/schemas.ts';
import { apiUrl, useApi } from '../api.ts';
import { versionUri } from './view-props.ts';

const MODEL: Subject = { type: 'model', files: [] };
const OTHER: Subject = { type: 'other', files: [] };

/** What a version shows. Its kind says that for most; for the rest, it is `undefined` until the server has answered. */
export function useSubject(asset: AssetDetails | undefined): Subject | undefined {
  const isModel = ['model', 'scene', 'shader'].includes(asset?.kind ?? '');
  const url = asset && !isModel ? apiUrl('/subject', { uri: versionUri(asset) }) : undefined;
  const { data, error } = useApi<Subject>(url, { once: true });
  if (isModel) return asset?.preview.status === 'card' ? OTHER : MODEL;
  return error ? OTHER : data;
}
