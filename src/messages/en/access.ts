import { quoted } from '../wording.ts';

export const access = {
  share: {
    help: {
      summary: 'Make a link that shows one asset or version for a while',
      usage: 'URI[@VERSION] [--days N] [--downloads] [--comments] [--for NAME] [--url URL]',
      details: 'Run it as the user who runs sq serve. sq token list shows the links, and sq token revoke ends one.',
      options: {
        uri: 'The asset. With @3 or @previs, only that version',
        days: 'How long the link works (default: 7)',
        downloads: 'Let the guest download the files',
        comments: 'Let the guest read all comments, add their own, and ask for changes',
        for: "The name on the guest's comments (default: guest)",
        url: "The server's address, to print the link with",
      },
      examples: [
        'sq share crate@3 --comments --for Acme --url https://assets.example.com',
        'sq share crate --downloads --days 2',
      ],
    },
    created: (what: string, until: string, name: string) =>
      `This link shows ${what} until ${until}. Copy it now: only its hash is kept. To end it: sq token revoke ${name}`,
    assumedAddress: 'If guests reach the server under another address, put that before /share, or pass --url.',
    listed: (what: string, guest: string, downloads: boolean) =>
      `${what} for ${guest}, ${downloads ? 'with' : 'without'} downloads`,
  },
  roleOrScope: 'Give either --role, or --scope or --write.',
  onlyCategories: (uri: string) =>
    `--only takes repositories and categories, and ${uri} is an asset. Share one asset with: sq share`,
  linkUnknown: (name: string, uri: string) => `${uri} has no link named ${quoted(name)}.`,
  notWithLink: 'This link does not allow that.',
  oneVersionOnly: 'This link shares one version, which cannot be cloned.',
  outsideLimits: (uri: string) => `${uri} is not in a category that this token reaches.`,
  needsRole: (needed: string, held: string) =>
    `That needs the role ${needed}, and this token has the role ${held}. Whoever runs the server can make another with: sq token create NAME --role ${needed}`,
  needsWholeLibrary: 'That concerns the whole library, and this token reaches only a part of it.',
  pinNeedsAdmin: (pin: string, uri: string) =>
    `The pin ${pin} of ${uri} is locked, and only a token with the role admin can unlock, move or delete it.`,
  noDownloads: 'This was shared without downloads.',
};
