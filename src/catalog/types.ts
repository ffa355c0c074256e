/** What the catalogs say about one source of links. */
export interface EndpointDescription {
  /** An http(s) URL that is also a valid IRI, without credentials. */
  url: string;
  /** The URL with its `user:password@`, where the user wrote one. For requests only: never list, log or store it. */
  login?: string;
  title?: string;
  /** `sparql` unless set. A `document` is an RDF file on the web; `fragments` is a Triple Pattern Fragments server. */
  kind?: 'sparql' | 'document' | 'fragments';
  /** `false` where a catalog that monitors the endpoint says that it is down. Such an endpoint is not asked. */
  available?: boolean;
  /** The number of requests that its host takes at once, where that is fewer than two. */
  maxConcurrentRequests?: number;
  /** Set where the endpoint is known to need no `GRAPH` pattern, which saves learning it. */
  defaultGraphOnly?: boolean;
  /** Predicates other than `owl:sameAs` that state identity at this endpoint. */
  identityPredicates?: string[];
  /** Namespaces whose every predicate states identity at this endpoint. */
  identityNamespaces?: string[];
  /** Whether the user gave this address, in a flag or a local file, rather than a catalog on the network. */
  trusted: boolean;
}

export interface Catalog {
  /** The file, URL or name that it was asked for by, without credentials. */
  location: string;
  /** For people: `LOD Cloud`, `CKAN`, `RDF`, `list`, and so on. */
  format: string;
  endpoints: EndpointDescription[];
  /** Why some of its entries are missing, where they are: a page that failed, a cut answer. */
  incomplete?: string;
}
