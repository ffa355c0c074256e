import { ensure, unique } from '../../collections.js';
import { InputError } from '../../errors.js';
import { compareText } from '../../rdf/iri.js';
import { TYPE } from '../../rdf/vocabulary.js';
import type { Graph } from './graph.js';
import type { Identity } from './identity.js';
import { findName } from './names.js';
import type { LatticeOptions } from './types.js';

export interface Property {
  /** The IRIs by which the data uses it. */
  names: string[];
  /** Its place in the order that cells follow. */
  rank: number;
}

/** A property with a whole set of values. Two subjects agree on a property when they hold the same cell. */
export interface Cell {
  property: Property;
  /** Entities, in ascending order. */
  values: number[];
  holders: Subject[];
  /** Ascends with the property's rank. */
  order: number;
}

export interface Subject {
  term: number;
  name: string;
  entity: number;
  /** Where its statements start in `Graph.statements`. */
  statements: number[];
  cells: Cell[];
  /** The cells that another subject holds too, in order. */
  shared: Cell[];
}

export interface Descriptions {
  /** In the order of their names. */
  subjects: Subject[];
  /** By predicate term. Ignored properties are absent. */
  properties: Map<number, Property>;
}

function findSubjects(graph: Graph, { entityOf }: Identity): Subject[] {
  const subjects = new Map<number, Subject>();
  for (let start = 0; start < graph.statements.length; start += 3) {
    const term = graph.statements[start];
    let subject = subjects.get(term);
    if (!subject) {
      subject = { term, name: graph.name(term), entity: entityOf[term], statements: [], cells: [], shared: [] };
      subjects.set(term, subject);
    }
    subject.statements.push(start);
  }
  return [...subjects.values()].sort((a, b) => compareText(a.name, b.name));
}

function findProperties(graph: Graph, { entityOf }: Identity, ignore: readonly string[]): Map<number, Property> {
  const predicates = new Set<number>();
  for (let start = 1; start < graph.statements.length; start += 3) predicates.add(graph.statements[start]);
  const names = [...predicates].map((term) => graph.name(term));
  const ignored = new Set(ignore.map((name) => entityOf[graph.numberOfIri(findName(name, names, 'property'))]));
  const byEntity = new Map<number, Property>();
  const properties = new Map<number, Property>();
  for (const term of predicates) {
    if (ignored.has(entityOf[term])) continue;
    const property = ensure(byEntity, entityOf[term], (): Property => ({ names: [], rank: 0 }));
    property.names.push(graph.name(term));
    properties.set(term, property);
  }
  return properties;
}

function instancesOf(classes: readonly string[], subjects: Subject[], graph: Graph, identity: Identity): Subject[] {
  const { entityOf } = identity;
  const type = entityOf[graph.numberOfIri(TYPE)];
  const classesOf = ({ statements }: Subject): number[] =>
    statements.filter((at) => entityOf[graph.statements[at + 1]] === type).map((at) => graph.statements[at + 2]);
  const known = unique(subjects.flatMap(classesOf)).filter((term) => graph.isIri(term));
  if (known.length === 0) throw new InputError('the data has no rdf:type statement, so --class can select nothing');
  const names = known.map((term) => graph.name(term));
  const wanted = new Set(classes.map((name) => entityOf[graph.numberOfIri(findName(name, names, 'class'))]));
  return subjects.filter((subject) => classesOf(subject).some((term) => wanted.has(entityOf[term])));
}

type Columns = Map<Property, Map<number | string, Cell>>;

function fillCells({ subjects, properties }: Descriptions, { statements }: Graph, identity: Identity): Columns {
  const columns: Columns = new Map([...properties.values()].map((property) => [property, new Map()]));
  const contradictions = new Set(identity.contradictions);
  for (const subject of subjects) {
    const found = new Map<Property, number[]>();
    for (const start of subject.statements) {
      const property = properties.get(statements[start + 1]);
      if (!property) continue;
      const value = identity.entityOf[statements[start + 2]];
      const values = found.get(property);
      if (values) values.push(value);
      else found.set(property, [value]);
    }
    for (const [property, listed] of found) {
      const values = listed.length === 1 ? listed : unique(listed).sort((a, b) => a - b);
      const column = columns.get(property) as Map<number | string, Cell>;
      const key = values.length === 1 ? values[0] : values.join();
      let cell = column.get(key);
      if (cell) cell.holders.push(subject);
      else {
        cell = { property, values, holders: [subject], order: 0 };
        // A value that is different from itself is no ground for agreement, so its cell stays private.
        if (contradictions.size === 0 || !values.some((value) => contradictions.has(value))) column.set(key, cell);
      }
      subject.cells.push(cell);
    }
  }
  return columns;
}

/** Counting splits each cell's holders by the cells before it, so the most widely shared properties go first. */
function orderCells(columns: Columns): void {
  const ranked = [...columns].map(([property, column]) => {
    const cells = [...column.values()].filter(({ holders }) => holders.length > 1);
    return { property, cells, weight: cells.reduce((sum, { holders }) => sum + holders.length ** 2, 0) };
  });
  let order = 0;
  for (const [rank, { property, cells }] of ranked.sort((a, b) => b.weight - a.weight).entries()) {
    property.rank = rank;
    for (const cell of cells) {
      cell.order = order++;
      for (const holder of cell.holders) holder.shared.push(cell);
    }
  }
}

/** Describes each subject by cells, with properties and values closed under identity. */
export function describe(graph: Graph, identity: Identity, options: LatticeOptions): Descriptions {
  const all = findSubjects(graph, identity);
  if (all.length === 0) {
    throw new InputError('the data describes nothing: give files that say more about the terms than their links');
  }
  const descriptions = {
    subjects: options.classes?.length ? instancesOf(options.classes, all, graph, identity) : all,
    properties: findProperties(graph, identity, options.ignore ?? []),
  };
  orderCells(fillCells(descriptions, graph, identity));
  return descriptions;
}
