import { text } from '../../messages/text.ts';
import { type AnnotationChange, importMetadata } from '../../repo/search/import-metadata.ts';
import { defineCommand } from '../command.ts';
import { columns, styled } from '../output/terminal.ts';
import { required } from '../shared/options.ts';

export default defineCommand({
  options: {
    replace: { type: 'switch' },
    'dry-run': { type: 'switch' },
    encoding: { type: 'value', placeholder: 'NAME' },
  },
  words: 1,
  help: () => text.search.help.importMetadata,
  async run({ words, replace, 'dry-run': dryRun, encoding }, session) {
    const file = required(words[0], 'FILE');
    const result = await importMetadata(session.workspace, file, { ...session, replace, dryRun, encoding });
    return {
      json: result,
      warnings: result.warnings,
      lines: () => [
        ...columns(result.changes.map((change) => [styled('bold', change.uri), describeChange(change)])),
        text.search.imported(result.changes.length, result.assets, dryRun),
      ],
    };
  },
});

function describeChange({ addedKeywords, removedKeywords, metadata, removedMetadata }: AnnotationChange): string {
  return [
    ...addedKeywords.map((keyword) => `+${keyword}`),
    ...removedKeywords.map((keyword) => `-${keyword}`),
    ...Object.entries(metadata).map((pair) => pair.join('=')),
    ...removedMetadata.map((key) => `-${key}=`),
  ].join(', ');
}
