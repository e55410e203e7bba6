export const access = {
  needsRole: (needed: string, held: string) =>
    `That needs the role ${needed}, and this token has the role ${held}. Whoever runs the server can make another with: sq token create NAME --role ${needed}`,
  needsWholeLibrary: 'That concerns the whole library, and this token reaches only a part of it.',
  pinNeedsAdmin: (pin: string, uri: string) =>
    `The pin ${pin} of ${uri} is locked, and only a token with the role admin can unlock, move or delete it.`,
  noDownloads: 'This was shared without downloads.',
};
