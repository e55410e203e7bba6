export const access = {
  needsRole: (needed: string, held: string) =>
    `That needs the role ${needed}, and this token has the role ${held}. Whoever runs the server can make another with: sq token create NAME --role ${needed}`,
  needsWholeLibrary: 'That concerns the whole library, and this token reaches only a part of it.',
  noDownloads: 'This was shared without downloads.',
};
