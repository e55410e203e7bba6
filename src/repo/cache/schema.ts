/** Raise it with any change to the tables or to what goes into them. A cache with another number is built afresh. */
export const SCHEMA_VERSION = 6;

export const SCHEMA = `
  CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

  -- Every folder whose stamp is checked at each use. role: category, unfinished (an asset to be), arrival (by hand).
  CREATE TABLE folders (path TEXT PRIMARY KEY, parent TEXT, role TEXT NOT NULL, stamp TEXT NOT NULL,
    changed INTEGER NOT NULL) WITHOUT ROWID;
  CREATE INDEX folders_by_parent ON folders (parent);
  CREATE INDEX folders_by_role ON folders (role, changed);

  CREATE TABLE assets (id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, parent TEXT NOT NULL, name TEXT NOT NULL,
    identity TEXT, stamp TEXT NOT NULL, record TEXT NOT NULL);
  CREATE INDEX assets_by_parent ON assets (parent);
  CREATE INDEX assets_by_name ON assets (name);
  CREATE INDEX assets_by_identity ON assets (identity);

  CREATE TABLE sources (asset INTEGER, source TEXT, time TEXT NOT NULL, PRIMARY KEY (asset, source)) WITHOUT ROWID;
  CREATE INDEX sources_by_source ON sources (source);

  CREATE TABLE contents (asset INTEGER, sha256 BLOB, object TEXT, PRIMARY KEY (asset, sha256)) WITHOUT ROWID;
  CREATE INDEX contents_by_hash ON contents (sha256);

  CREATE TABLE uses (asset INTEGER, version INTEGER, place INTEGER, target TEXT NOT NULL, reference TEXT NOT NULL,
    PRIMARY KEY (asset, version, place)) WITHOUT ROWID;
  CREATE INDEX uses_by_target ON uses (target);

  -- The search index. Text is split into terms before FTS5 sees it.
  CREATE VIRTUAL TABLE words USING fts5 (name, keywords, metadata, notes, contents, files, facts, documents, labels,
    content = '', contentless_delete = 1, tokenize = 'ascii');
  CREATE TABLE terms (term TEXT PRIMARY KEY, count INTEGER NOT NULL, broad INTEGER NOT NULL, letters INTEGER)
    WITHOUT ROWID;
  CREATE TABLE postings (term TEXT, impact INTEGER, block INTEGER, ids BLOB NOT NULL,
    PRIMARY KEY (term, impact, block)) WITHOUT ROWID;
  CREATE TABLE bitmaps (term TEXT, block INTEGER, bits BLOB NOT NULL, PRIMARY KEY (term, block));
  CREATE TABLE properties (key TEXT, value, asset INTEGER, terms TEXT NOT NULL, PRIMARY KEY (key, value, asset))
    WITHOUT ROWID;
  CREATE TABLE signatures (asset INTEGER PRIMARY KEY, signature BLOB NOT NULL);
`;
