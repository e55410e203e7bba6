import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { examplesIn } from '../support/installed.ts';
import { hasProgram } from '../support/programs.ts';
import { SQ, user } from '../support/sq.ts';

/** Runs code beside the client, with `sq` on the PATH as an installation puts it there. Returns what it printed. */
function python(sq, code) {
  sq.ok('integration', 'python');
  symlinkSync(SQ, join(sq.root, 'sq'));
  const env = { ...process.env, PATH: `${sq.root}:${process.env.PATH}`, SQ_HOME: sq.home };
  const { status, stdout, stderr } = spawnSync('python3', ['-B', '-'], {
    input: code,
    cwd: sq.folder,
    env,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  return stdout;
}

describe.skipIf(!hasProgram('python3'))('the Python client', () => {
  test('the example in the docs prints what it says', () => {
    const [{ code, printed }] = examplesIn('guides/integrating.md', 'python');
    expect(python(user({ 'crate/crate.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n' }), code)).toBe(printed);
  });

  test('a dry run of the previews names the file to open, and renders nothing', () => {
    const triangle = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';
    const sq = user({ 'crate/a_proxy.obj': triangle, 'crate/crate.obj': triangle });
    sq.publish('crate');
    const code = 'from sq_client import Sq\nprint(Sq().run("preview", "crate", dry_run=True)["files"])';
    expect(python(sq, code)).toBe("['crate.obj']\n");
    expect(sq.ok('preview', 'crate', '--dry-run', '--preview-file', 'a_proxy.obj')).toMatch(/show\n {2}a_proxy.obj\n$/);
    expect(sq.run('preview', '--missing', '--dry-run').status).toBe(2);
    expect(sq.json('show', 'crate').poster).toBeNull();
  });

  test("users' text stays text, and failures say why", () => {
    const sq = user({ '--grün $(x)/a.txt': 'a' });
    const notes = '--help; $(touch oops) "q"\n第二行';
    const printed = python(
      sq,
      `import json, pathlib, sys
from sq_client import Sq, SqError
sq = Sq()
uri = sq.publish([pathlib.Path("--grün $(x)")], notes=${JSON.stringify(notes)}, keywords=["-k", "a b"], metadata={"n": 0}, preview="none")["uri"]
sq.pin(uri, "-x", lock=True)
def failure(call):
    try:
        call()
    except SqError as error:
        return [error.status, str(error)]
calls = [
    lambda: sq.show("--help"),
    lambda: sq.run("show", uri, no_such=True),
    lambda: Sq("no-such-sq").show(uri),
    lambda: Sq([sys.executable, "-c", "print('hello')"]).show(uri),
    lambda: Sq([sys.executable, "-c", "import time; time.sleep(60)"], timeout=0.2).show(uri),
]
print(json.dumps([sq.show(uri), sq.get(uri, "out")["files"], [failure(call) for call in calls]]))`,
    );
    const [shown, copied, failures] = JSON.parse(printed);
    expect(shown).toMatchObject({
      name: '--grün $(x)',
      notes,
      keywords: ['-K', 'A B'],
      metadata: { N: '0' },
      lockedPins: ['-X', 'LATEST'],
    });
    expect(copied).toBe(1);
    expect(failures).toEqual([
      [1, expect.stringMatching(/^There is no asset "--help"/)],
      [2, expect.stringContaining('--no-such')],
      [null, expect.stringContaining('was not found')],
      [null, expect.stringContaining('printed no JSON')],
      [null, expect.stringContaining('took longer')],
    ]);
  });
});
