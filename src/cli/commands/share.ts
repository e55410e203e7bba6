import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { formatTime } from '../../messages/wording.ts';
import { locateAsset } from '../../repo/locate.ts';
import { DEFAULTS } from '../../server/options.ts';
import { createShare, SHARE_DAYS } from '../../server/shares.ts';
import { defineCommand } from '../command.ts';
import { inRange } from '../shared/in-range.ts';
import { URI } from '../shared/options.ts';
import { namedUri } from '../shared/targets.ts';

export default defineCommand({
  options: {
    uri: URI,
    days: { type: 'number', placeholder: 'N' },
    downloads: { type: 'switch' },
    comments: { type: 'switch' },
    for: { type: 'value', placeholder: 'NAME' },
    url: { type: 'value', placeholder: 'URL' },
  },
  words: 1,
  help: () => text.access.share.help,
  async run(args, { workspace, onNotice }) {
    const { downloads, comments, url: server = `http://${DEFAULTS.host}:${DEFAULTS.port}` } = args;
    const days = inRange('--days', args.days, 1, SHARE_DAYS.most);
    if (!/^https?:\/\/[^/?#\s]+\/?$/i.test(server)) throw new SqError('usage', text.server.badUrl(server));
    const located = await locateAsset(workspace, namedUri(args));
    const share = await createShare(workspace, located, { days, downloads, comments, guest: args.for });
    const { name, uri, version, expires, link } = share;
    const words = text.access.share;
    onNotice(words.created(version === null ? uri : `${uri}@${version}`, formatTime(expires ?? ''), name));
    if (args.url === undefined) onNotice(words.assumedAddress);
    const url = server.replace(/\/$/, '') + link;
    return { json: { ...share, url }, lines: () => [url] };
  },
});
