# An IRI that is tied to several members of another community, with over a fifth of its weight, may name either thing.
# needs: support
PREFIX same: <https://ns.inria.fr/same/same.owl#>
PREFIX sl: <urn:samelive:>

INSERT {
  GRAPH same:Q-1 { ?x a same:Rotten ; sl:rule "torn" ; sl:reason ?reason }
}
WHERE {
  GRAPH sl:support { ?x sl:outsiders ?outsiders ; sl:outsideShare ?share }
  FILTER (?outsiders >= 2 && ?share > 0.2)
  BIND (CONCAT("it is also linked to ", STR(?outsiders), " IRIs of something else") AS ?reason)
}
