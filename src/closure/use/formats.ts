/** The first of each list is the default. The commands read these without loading the index's engine. */
export const LOOKUP_FORMATS = ['table', 'json', 'tsv', 'ndjson'] as const;
export const EXPORT_KINDS = ['sets', 'kernel', 'mapping', 'links'] as const;
export const EXPORT_FORMATS = ['tsv', 'ndjson', 'json', 'ntriples', 'sssom'] as const;
export const REWRITE_FORMATS = ['nquads', 'ntriples', 'turtle', 'trig'] as const;

export type LookupFormat = (typeof LOOKUP_FORMATS)[number];
export type ExportKind = (typeof EXPORT_KINDS)[number];
export type ExportFormat = (typeof EXPORT_FORMATS)[number];
export type RewriteFormat = (typeof REWRITE_FORMATS)[number];
