// The whole public surface. Everything here is kept working in later releases; nothing else is.
export {
  type CatalogOptions,
  type CatalogUpdate,
  checkCatalogs,
  type EndpointCheck,
  type ListedEndpoint,
  listCatalogs,
  updateCatalogs,
} from './catalog/commands.js';
export { type Difference, type DiffOptions, diff } from './diff/diff.js';
export { InputError, UsageError } from './errors.js';
export { type KeySurvey, type SurveyOptions, surveyKeys } from './keys/survey.js';
export { type ExplainOptions, type Explanation, explain } from './provenance/explain.js';
export { type QueryResult, query } from './provenance/query.js';
export { formatResolution, type ResultFormat } from './report/resolution.js';
export type { PolicyName, ResolveOptions } from './resolve/options.js';
export { resolve } from './resolve/resolve.js';
export type { IdentitySet, Progress, RejectedLink, Rejection, Resolution, SourceReport } from './resolve/types.js';
