import { messageOf } from '../../messages/error.ts';
import { apiUrl, call, refresh } from '../api.ts';
import { toast } from '../parts/toast.tsx';

/** Changes an asset, and says whether it worked. A refusal is shown to the user. */
export async function editAsset(
  method: string,
  part: string,
  query: { uri: string; pin?: string },
  body?: object,
): Promise<boolean> {
  try {
    const { warnings } = await call<{ warnings?: string[] }>(method, apiUrl(`/asset/${part}`, query), { body });
    if (warnings?.length) toast(warnings.join('\n'), 'failure');
    return true;
  } catch (error) {
    toast(messageOf(error), 'failure');
    return false;
  } finally {
    refresh();
  }
}
