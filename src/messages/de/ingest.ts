import type { ingest as english } from '../en/ingest.ts';
import { counted, formatBytes, quoted } from '../wording.ts';
import { cli } from './cli.ts';
import { skipReasons } from './skip-reasons.ts';

const { 'preview-file': _, ...drawingOptions } = cli.previewOptions;

export const ingest: typeof english = {
  help: {
    summary: 'Die Assets in Ordnern, Dateien und Zips erkennen und speichern',
    usage: 'PATH... [-u URI] [-k WORD...] [--dry-run] [--save-plan FILE] | --plan FILE',
    details: `Jedes Modell wird ein Asset, mit allen Formaten, seinen Texturen und der Lizenz seines Pakets. Ebenso
jeder PBR-Satz, jedes Panorama, Material und lose Bild, jede Sequenz und jeder Clip. Die Quellen bleiben
unverändert. Ein neuer Aufruf macht nach einem Abbruch weiter oder nimmt auf, was neu ist.`,
    options: {
      uri: 'Ein Repository oder eine Kategorie; Vorgabe: die Kategorie der jeweiligen Art',
      keywords: 'Schlagwörter für jedes Asset, neben denen aus seinem Paket',
      metadata: 'Metadaten für jedes Asset',
      'dry-run': 'Den Plan zeigen und nichts ändern',
      'save-plan': 'Den Plan zum Bearbeiten in eine CSV-Datei schreiben und sonst nichts ändern',
      plan: 'Einen gespeicherten Plan ausführen',
      encoding: 'Die Codepage der Namen in alten Zips, etwa shift_jis; Vorgabe: geraten',
      preview: 'Wann Vorschauen gerendert werden; Vorgabe now, Poster zuerst. Mit queue übernimmt es ein Worker',
      ...drawingOptions,
    },
    examples: [
      'sq ingest ~/Downloads --dry-run',
      'sq ingest kit.zip -u studio:/bought -k lowpoly',
      'sq ingest ~/Downloads --save-plan plan.csv',
      'sq ingest --plan plan.csv',
    ],
  },
  status: { new: 'gespeichert', unchanged: 'schon früher gespeichert', duplicate: 'schon in' },
  wouldStore: 'würde gespeichert',
  contents: (files, license) => counted(files, 'Datei', 'Dateien') + (license ? `, ${license}` : ''),
  reasons: skipReasons,
  skipped: (files, reason, first, hasMore) =>
    `${counted(files, 'Datei', 'Dateien')} übersprungen (${reason}): ${first}${hasMore ? ', …' : ''}`,
  total: ({ assets, versions, unchanged, duplicates, failed, dryRun }) =>
    `${counted(assets, 'Asset', 'Assets')}${versions > assets ? ` in ${versions} Versionen` : ''} ${dryRun ? 'zu speichern' : 'gespeichert'}, ` +
    `${unchanged} unverändert, ${counted(duplicates, 'Duplikat', 'Duplikate')}, ${failed} fehlgeschlagen`,
  files: (files, dryRun) =>
    `${counted(files.total, 'Datei', 'Dateien')}: ${files.stored} ${dryRun ? 'zu speichern' : 'gespeichert'}, ${files.present} schon in der Bibliothek, ${files.skipped} übersprungen`,
  drawing: (count) =>
    `Alles ist gespeichert und durchsuchbar. Jetzt ${count === 1 ? 'entsteht' : 'entstehen'} ${counted(count, 'Vorschau', 'Vorschauen')}, Poster zuerst; nach Strg+C macht derselbe Befehl weiter.`,
  queued: (count) => `${counted(count, 'Vorschau', 'Vorschauen')} eingereiht. sq jobs zeigt den Stand.`,
  failed: (source, cause) => `${quoted(source)} wurde nicht gespeichert. ${cause}`,
  pathsOrPlan: 'Geben Sie Ordner, Dateien oder Zips an, oder stattdessen einen gespeicherten Plan mit --plan FILE.',
  noPreviewFile: 'Für viele Assets lässt sich nicht eine Vorschaudatei wählen. Wählen Sie sie danach mit sq preview.',
  tooManyFiles: (limit) =>
    `Es sind mehr als ${limit.toLocaleString('de')} Dateien. Nehmen Sie die Ordner nach und nach auf.`,
  otherArchives: (count, first) =>
    `Nur Zips werden geöffnet. Entpacken Sie ${count > 1 ? `${count} andere Archive, etwa ` : ''}${quoted(first)}, und rufen Sie sq ingest noch einmal auf.`,
  unreadableArchive: (path) =>
    `${quoted(path)} hat ein Passwort oder ist nicht mit Deflate gepackt. Entpacken Sie es, und nehmen Sie den Ordner auf.`,
  nestedTooDeep: (path, limit) =>
    `${quoted(path)} liegt in ${limit} anderen Archiven, und das ist die Grenze. Wenn Sie ihm trauen, entpacken Sie diese zuerst.`,
  tooManyEntries: (path, limit) =>
    `Mit ${quoted(path)} enthält ein Archiv mehr als ${limit.toLocaleString('de')} Dateien. Wenn Sie ihm trauen, entpacken Sie es zuerst.`,
  expandsTooFar: (path, limit) =>
    `Mit ${quoted(path)} wird ein Archiv entpackt größer als ${formatBytes(limit)}. Wenn Sie ihm trauen, entpacken Sie es zuerst.`,
  packedTooTightly: (path, bytes, ratio) =>
    `Mit ${quoted(path)} wird ein Archiv entpackt ${formatBytes(bytes)} groß, mehr als das ${ratio}-Fache. Wenn Sie ihm trauen, entpacken Sie es zuerst.`,
  severalLicences: (path, ids) =>
    `${quoted(path)} und was daneben liegt nennen mehrere Lizenzen (${ids.join(', ')}), also wurde keine zu Metadaten. Wählen Sie eine mit sq add-metadata.`,
  workedOnSince: (uri, source) =>
    `${uri} hat eine neuere Version von anderswo, also wurden die Änderungen in ${quoted(source)} nicht darübergelegt. Nehmen Sie dafür sq publish.`,
  uriTaken: (uri) =>
    `${uri} gibt es schon, und es stammt von anderswo. Geben Sie diesem Asset im Plan eine andere URI.`,
  changedMeanwhile: (uri) => `Jemand anderes hat ${uri} inzwischen gespeichert. Rufen Sie sq ingest noch einmal auf.`,
  suggestForPublish: (models) =>
    `Hier liegen ${models} verschiedene Modelle zusammen in einem Asset. Mit sq ingest wird jedes ein eigenes.`,
  suggestForImport: (path) =>
    `${quoted(path)} sieht nach Downloads oder einem Paket aus, dessen Ordner nicht je ein Asset sind. sq ingest erkennt die Assets.`,
  plan: {
    saved: (file) =>
      `Der Plan ist gespeichert. Bearbeiten Sie ihn nach Belieben, und starten Sie ihn mit sq ingest --plan ${quoted(file)}`,
    exists: (file) =>
      `${quoted(file)} gibt es schon. Speichern Sie den Plan unter einem anderen Namen, oder löschen Sie die Datei.`,
    notAPlan: (file) =>
      `${quoted(file)} ist kein Plan: Es fehlen die Spalten uri und file. sq ingest PATH --save-plan FILE schreibt einen.`,
    sameAs: (uri) => `dasselbe wie ${uri}`,
    badVersion: (cell) => `Die Version ${quoted(cell)} ist keine Zahl.`,
    inRow: (file, row, cause) => `${quoted(file)}, Zeile ${row}: ${cause}`,
  },
};
