import { counted, formatBytes, quoted } from '../wording.ts';

export const server = {
  serve: {
    help: {
      summary: 'Browse the library in a browser, and serve it to others',
      usage: '[--port N] [--host ADDRESS] [--open]',
      details:
        'Only this machine can connect, unless --host says otherwise. Everybody else needs a token: see sq token.',
      options: {
        port: 'The port; 0 takes any free one (default: the first free one from 4747)',
        host: 'The address to listen on; 0.0.0.0 is all of them (default: 127.0.0.1)',
        open: 'Open the library in your browser',
        url: "Other addresses that people use for this server, such as a proxy's; tokens are then required",
        'require-token': 'Ask for a token on this machine too',
        'read-only': 'Refuse every change',
        cert: 'Serve HTTPS with this PEM certificate',
        key: "The certificate's private key",
        'max-upload': 'The most that one upload may hold (default: 50000)',
        rate: 'The most requests a second from one token at one address (default: 500)',
      },
      examples: [
        'sq serve --open',
        'sq serve --host 0.0.0.0 --cert studio.pem --key studio.key',
        'sq serve --url https://assets.example.com',
      ],
    },
    serving: (url: string) => `Serving the library at ${url} (Ctrl-C stops)`,
    noTokens: 'Nobody can sign in yet. Make a token with: sq token create NAME --write',
    unencrypted: 'Tokens and files cross the network unencrypted. Pass --cert and --key, or use a proxy with TLS.',
    noBrowser: (url: string) => `No browser could be started. Open ${url} yourself.`,
  },
  token: {
    help: {
      summary: 'Create, list and revoke the tokens that sq serve accepts',
      usage: '[list | create NAME [--role ROLE] [--only URI...] [--days N] | revoke NAME]',
      options: {
        scope: 'read is the role view, and write the role admin',
        write: 'The same as --scope write',
        role: 'view; comment; publish, which also edits and pins; admin, which also approves, shares and unlocks (default: view)',
        only: 'Limit it to these repositories and categories',
        days: 'Let the token expire after this many days',
      },
      examples: [
        'sq token create ana --role publish',
        'sq token create client --role comment --only studio:/show/alpha --days 14',
        'sq token revoke ana',
      ],
    },
    created: (name: string, scope: string) =>
      `Made the ${scope} token ${quoted(name)}. Copy it now: only its hash is kept.`,
    revoked: (name: string) => `Revoked the token ${quoted(name)}.`,
    none: 'There are no tokens. Make one with: sq token create NAME',
    expires: (time: string) => `expires ${time}`,
    expired: (time: string) => `expired ${time}`,
    unknownAction: (action: string) => `${quoted(action)} is not one of create, list and revoke.`,
  },
  outOfRange: (flag: string, least: number, most: number) => `${flag} must be between ${least} and ${most}.`,
  tokenNameTaken: (name: string) =>
    `There is already a token named ${quoted(name)}. Revoke it, or choose another name.`,
  tokenUnknown: (name: string) => `There is no token named ${quoted(name)}. sq token list shows them all.`,
  badUrl: (url: string) => `${quoted(url)} is not an address like https://assets.example.com, without a path.`,
  badCertificate: (cert: string, key: string, cause: string) =>
    `${cert} and ${key} cannot be used as a certificate and its key: ${cause}`,
  portTaken: (port: number) => `Port ${port} is in use. Choose another with --port.`,
  cannotListen: (host: string, port: number, cause: string) => `Cannot listen on ${host}, port ${port}: ${cause}`,
  hostUnknown: (host: string) =>
    `This server does not answer to the name ${quoted(host)}. If it should, start it with --url and that address.`,
  originUnknown: 'Other web pages may not use this server. Behind a proxy, start it with --url and its public address.',
  needsToken: 'This server needs a token. Whoever runs it can make one with: sq token create NAME',
  wrongToken: 'This token is unknown, revoked or expired.',
  readOnly: 'This server was started with --read-only.',
  tooManyRequests: (seconds: number) => `Too many requests. Try again in ${counted(seconds, 'second', 'seconds')}.`,
  tooLarge: (bytes: number) => `That is more than the ${formatBytes(bytes)} that the server will take.`,
  needsBytes: 'Send the body as application/octet-stream.',
  badRequest: (cause: string) => `The request is malformed: ${cause}`,
  routeUnknown: (method: string, path: string) =>
    `There is no ${method} ${path}. /api/v1/openapi.json lists the routes.`,
  unexpected: 'The server failed unexpectedly. Its output has the details.',
  fileUnknown: (path: string, uri: string) => `${uri} has no file ${quoted(path)}.`,
  zipLeftOut: (version: string) =>
    `This zip holds ${version} as it was published. These files were saved into the version's folder by hand afterwards, and what they hold is not in the zip. Publish them to keep them.`,
  zipSizeChanged: (path: string) => `${quoted(path)} no longer has the size that it was stored with. Run sq verify.`,
  fileOutside: (path: string) =>
    `${quoted(path)} is a link to a file outside the repository, which the server never reads. Publish a copy of it.`,
  notesChanged: 'Somebody else has changed these notes in the meantime. Nothing was saved.',
  badRange: 'That range lies outside the file.',
  uploadUnknown: 'There is no such upload. It may have expired: start it again.',
  uploadBusy: 'This upload is being published, or files of it are still arriving.',
  uploadEmpty: 'No file has been uploaded.',
  tooManyUploads: (most: number) => `${most} uploads are open already. Finish or cancel one first.`,
  tooManyFiles: (most: number) => `An upload may hold up to ${most} files.`,
  badUploadPath: (path: string) => `${quoted(path)} cannot be the path of a file in this upload.`,
  carriesLinks: (uri: string) =>
    `The latest version of ${uri} links to files outside the repository. Upload every file, and replace the version's files.`,
  tooManyListeners: 'Too many pages are listening for changes.',
};
