import type { Journal } from '../resolve/journal.js';
import type { LinkGraph } from '../resolve/link-graph.js';
import type { GraphStore } from '../resolve/store.js';
import type { SourceInfo } from '../sources/types.js';

/** The run that is being curated. */
export interface Workspace {
  store: GraphStore;
  graph: LinkGraph;
  journal: Journal;
  sources: SourceInfo[];
}

/** Something measured in code and written as facts to a named graph, for rules to judge. */
export interface Evidence {
  /** Brings the facts up to date with the links. */
  write(): void;
}
