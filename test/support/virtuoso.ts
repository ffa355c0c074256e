import { hasVirtuoso, VIRTUOSO_MISSING } from '../../bench/support/virtuoso.js';
import { describeNeeding } from './needs.js';

export { hasVirtuoso, startVirtuoso, type Virtuoso } from '../../bench/support/virtuoso.js';

/** `describe` for tests that need Virtuoso. */
export function describeWithVirtuoso(name: string, body: () => void): void {
  describeNeeding(hasVirtuoso(), VIRTUOSO_MISSING, name, body);
}
