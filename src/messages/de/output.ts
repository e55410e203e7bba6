import type { output as english } from '../en/output.ts';
import { counted, quoted } from '../wording.ts';

export const output: typeof english = {
  renderHelp: {
    summary: 'Eine Datei oder ein Asset als Bilder oder Film rendern',
    usage: 'FILE|URI -o OUT',
    details: `Die Endung von OUT wählt das Format: png, jpg, tif, webp, exr, mit ffmpeg auch mp4 und mov. pfxhair schreibt Haare.
Bildnummern stehen vor der Endung oder anstelle von ####. Was hier fehlt, kommt aus der Szenendatei.`,
    options: {
      output: 'Die zu schreibende Datei',
      uri: 'Das Asset; es darf auch als Wort stehen',
      file: 'Welche Datei eines Ordners oder Assets gezeigt wird',
      size: 'In Pixeln; die Breite allein behält das Seitenverhältnis der Szene',
      frames: '1-48, 1-48x2 oder 1,5,9; für Turntable und Film auch die Anzahl',
      turntable: 'Eine ganze Drehung im Lauf der Bilder; Vorgabe 24',
      camera: 'Name oder Nummer einer Kamera der Datei',
      region: 'Nur dieser Ausschnitt, in Pixeln von links oben',
      mode: 'quick, raycast, raytrace, wire, hidden-line oder sketch',
      quality: 'Vorgabe standard; final ist der Pathtracer',
      samples: 'Höchstens so viele Pfade je Pixel; setzt --quality final',
      bounces: 'Höchstens so viele Reflexionen je Pfad; setzt --quality final',
      noise: 'Unter diesem Rauschen ist ein Pixel fertig; 0 nimmt alle Pfade und glättet nichts',
      aov: 'Pässe wie normal,depth,objectId, jeder nach OUT_PASS',
      matte: 'Auch die Deckung schreiben, nach OUT_matte',
      depth: 'Auch die wahren Abstände schreiben, nach OUT_depth.exr',
      stereo: 'OUT_left und OUT_right schreiben',
      background: 'studio, white, black oder #rrggbb statt Transparenz',
      up: 'x, y, z, -x, -y oder -z; Vorgabe: die des Modells',
      bits: 'Je Kanal: 8 oder 16, für EXR 16 oder 32',
      padding: 'Mindestzahl der Ziffern einer Bildnummer; Vorgabe 1',
      fps: 'Bilder je Sekunde in einem Film; Vorgabe 24',
      'time-limit': 'Nach dieser Zeit aufgeben; Vorgabe: nie',
      farm: 'Die Bilder auf die Worker der Warteschlange verteilen; siehe sq worker',
    },
    examples: [
      'sq render marmor.shader.json -o marmor.png --size 1024',
      'sq render kiste@previs -o kiste.mp4 --turntable --frames 96',
      'sq render shot.scene.json -o bilder/shot.####.exr --frames 1-48 --quality final --aov normal,objectId',
    ],
  },
  newHelp: {
    summary: 'Eine Shader-, Textur-, Licht-, Umgebungs- oder Szenendatei als Anfang schreiben',
    usage: 'shader|texture|light|environment|scene [NAME]',
    details: 'Schreibt NAME.shader.json und so weiter, und ersetzt nie eine Datei.',
    options: {
      output: 'Datei oder Name; darf auch als Wort stehen',
      schema: 'Nichts schreiben, sondern das JSON-Schema dieser Dateiart ausgeben',
    },
    examples: ['sq new shader marmor', 'sq new scene shots/anfang', 'sq new light --schema'],
  },
  rendered: (frames, width, height) => `${counted(frames, 'Bild', 'Bilder')} mit ${width}x${height} gerendert`,
  written: (path) => `${path} geschrieben`,
  seeIt: (command) => `Ansehen: ${command}`,
  alreadyThere: (path) => `${path} gibt es schon und bleibt, wie es ist. Wählen Sie einen anderen Namen.`,
  otherSort: (name, sort) =>
    `Der Name einer ${sort}-Datei endet auf .${sort}.json; ${quoted(name)} gehört zu einer anderen Art.`,

  badSize: (written, side, square) =>
    `${quoted(written)} ist keine Größe. Schreiben Sie etwa 1920x1080 oder 512, mit keiner Seite über ${side} und nicht mehr Pixeln als ${square}x${square}.`,
  badFrames: (written, most) =>
    `${quoted(written)} ist keine Liste von Bildern. Schreiben Sie etwa 1-48, 1-48x2 oder 1,5,9, mit höchstens ${most}.`,
  badRegion: (written) =>
    `${quoted(written)} ist kein Ausschnitt. Schreiben Sie X,Y,BREITE,HÖHE in Pixeln von links oben.`,
  regionOutside: (width, height) => `Der Ausschnitt ragt über das Bild hinaus, das ${width}x${height} groß ist.`,
  noSuch: (option, written, meant, names) =>
    `${option} kennt kein ${quoted(written)}. ${meant === undefined ? `Zur Wahl stehen: ${names.join(', ')}.` : `Meinten Sie ${quoted(meant)}?`}`,
  outOfRange: (option, low, high) => `${option} nimmt eine Zahl von ${low} bis ${high}.`,
  noTime: 'Das Zeitlimit muss mindestens eine Sekunde sein.',
  tookTooLong: (seconds) =>
    `Das Rendern wurde am Zeitlimit von ${seconds} s beendet. Die fertigen Bilder bleiben erhalten.`,
  noCameras: 'Die Datei hat keine Kameras. Lassen Sie --camera weg.',
  noSuchFrame: (frame) => `Bild ${frame} gehört nicht zu den Bildern dieses Auftrags.`,
  needsFinal: (option) => `${option} ist eine Einstellung von --quality final.`,
  finalHasNoMode: (mode) =>
    `--quality final ist der Pathtracer, der keinen Modus ${mode} hat. Lassen Sie eines von beiden weg.`,
  flatPicture: (option) => `Dies wird als flaches Bild gezeigt, daher passt ${option} nicht.`,
  upNeedsModel: '--up ist für Modelldateien. Geben Sie in einer Szenendatei dem Modell ein "up".',
  sketchNeedsPlane:
    'Der Modus sketch malt die Bildebene einer Kamera auf die Szene, und es gibt keine. Geben Sie der Kamera "imagePlanes".',
  unknownOutput: (path) =>
    `sq kann ${path} nicht schreiben. Der Name muss auf .png, .jpg, .tif, .webp, .exr, .mp4 oder .mov enden.`,
  notForMovies: (option) => `${option} passt nicht zu einem Film.`,
  movieInParts: (path) =>
    `${path} enthält alle Bilder und lässt sich nicht in Teilen rendern. Rendern Sie nummerierte Bilder.`,
  nothingToRender: (path) =>
    `sq kann ${path} nicht rendern. Es rendert Modelle, Materialien, Bilder, Lichter und Look-Dateien.`,
  nothingToWrite: 'Die Kamera hat "image": false, und es ist weder Maske noch Tiefe noch ein Pass verlangt.',
  nothingMoves: 'Nichts hat Keyframes, daher zeigen alle Bilder dasselbe. Für eine Drehung ergänzen Sie --turntable.',
  onlyFirstFrame:
    'Das ist Frame 1 einer Simulation, in dem vielleicht noch wenig geschehen ist. Für einen späteren ergänzen Sie --frames 24.',
  notNamedAsLook: (path, sorts) =>
    `${path} wird als Text gezeigt. Damit die Datei als Look gerendert wird, braucht ihr Name eine dieser Endungen: ${sorts.map((sort) => `.${sort}.json`).join(', ')}.`,
  outputInAsset: (path, uri) =>
    `${path} liegt im Asset ${uri}. Schreiben Sie es anderswohin und veröffentlichen Sie es, wenn es dorthin gehört.`,
  outputIsInput: (path) => `${path} ist eine der Dateien, die gerade gerendert werden. Wählen Sie einen anderen Namen.`,
  outputNotAFile: (path) => `${path} gibt es schon und ist keine Datei. Wählen Sie einen anderen Namen.`,

  starter: {
    values:
      'Jeder Wert darf Keyframes haben: { "keys": [[1, 0], [48, 1]] }. Farben und die meisten Zahlen nehmen auch eine\nTextur, eine Datei neben dieser oder ein Asset wie "library:/texture#holz@previs".',
    models: 'Oder lambert, phong, blinn, lightsource und layered, die andere Parameter haben.',
    solid: 'Eine Volumentextur läuft durch das Objekt und braucht keine UVs.',
    roughness: '0 ist poliert, 1 ist matt.',
    bump: 'Neigt die Normalen. "displacement" verschiebt stattdessen die Punkte.',
    textureTypes: 'Oder ramp, cloth, fractal, water, file, sMarble, sWood, granite, sky und weitere.',
    nested: 'Eine Farbe darf selbst eine Textur sein.',
    lightTypes: 'Oder point, directional, ambient, area, linear und volume.',
    place: 'Eine Szene kann all dies ändern: { "use": "DIESE DATEI", "position": [4, 6, 2] }',
    decay: 'Das Licht fällt mit dieser Potenz des Abstands. 2 ist physikalisch.',
    cone: 'Der volle Winkel des Kegels und sein weicher Rand.',
    fog: 'Macht den Strahl sichtbar. "glow", "halo" und "lensFlare" zeigen das Licht selbst.',
    background: 'Eine Farbe oder eine Textur wie sky, chrome oder sphere um ein Panorama.',
    sun: 'Die Sonne steht 35 Grad hoch, hinter der linken Schulter einer Kamera bei +Z.',
    illumination: 'Wie stark der Hintergrund die Szene beleuchtet.',
    fogTypes: 'Oder constant, layered und maxMin.',
    objects: 'Auch box, cylinder, cone, torus, disk, lathe, group und { "type": "model", "file": "kiste.glb" }.',
    shader: 'An Ort und Stelle, oder "marmor.shader.json", oder "library:/shader#marmor@previs".',
    scatter: 'Derselbe seed ergibt immer dieselben Plätze.',
    motion: 'Für Fell oder Funken entfernen Sie die Schrägstriche und rendern mit --frames 24.',
    render: 'Die Optionen von sq render gehen vor. Für eine Animation ergänzen Sie "frames": "1-48".',
  },
};
