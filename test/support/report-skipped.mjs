import { relative } from 'node:path';
import { hasCorpus } from './corpus.ts';

/** A vitest reporter that ends a run with the tests that were skipped, so that a green run says what it did not show. */
export default class SkippedReporter {
  onInit(vitest) {
    this.config = vitest.config;
  }

  onTestRunEnd(modules) {
    // With `-t`, nearly all are.
    if (this.config.testNamePattern) return;
    const lines = modules.flatMap(({ moduleId, children }) =>
      [...children.allTests('skipped')].map((test) => {
        const { note } = test.result();
        return `  ${relative(this.config.root, moduleId)} > ${test.fullName}${note ? ` (${note})` : ''}`;
      }),
    );
    if (lines.length > 0) console.log(['Skipped:', ...lines.sort()].join('\n'));
    if (!hasCorpus) console.log('There is no corpus in ../shared/corpus, so no test read real files from it.');
  }
}
