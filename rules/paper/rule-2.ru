# Rule 2. One IRI, ?a, led to two names of another authority in the same iteration, and nobody links the two.
# Then both are rotten. The rule runs one iteration late, once the sources have been asked about them.
# needs: components
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX same: <https://ns.inria.fr/same/same.owl#>
PREFIX sl: <urn:samelive:>

INSERT {
  GRAPH same:Q-1 { ?b1 a same:Rotten ; sl:rule "rule-2" ; sl:reason ?reason }
}
WHERE {
  GRAPH sl:run { sl:run sl:askedTargets ?asked }
  LATERAL { GRAPH ?asked { ?b1 a same:Target } }
  LATERAL { GRAPH sl:components { ?b1 sl:cohort ?cohort } }
  LATERAL {
    SELECT ?asked ?cohort ?b1 ?b2 ?a WHERE {
      GRAPH sl:components { ?cohort sl:askedName ?b2 }
      FILTER (?b2 != ?b1 && EXISTS { GRAPH ?asked { ?b2 a same:Target } })
      FILTER NOT EXISTS { GRAPH ?g { { ?b1 ?link ?b2 } UNION { ?b2 ?link ?b1 } } FILTER (?link != owl:differentFrom) }
      LATERAL { GRAPH sl:discovery { ?b1 sl:foundFrom ?a } }
      LATERAL { GRAPH sl:components { ?a sl:cohort ?other } }
      FILTER (?other != ?cohort && EXISTS { GRAPH sl:discovery { ?b2 sl:foundFrom ?a } })
    } LIMIT 1
  }
  BIND (CONCAT(STR(?a), " is linked to both it and ", STR(?b2),
    ", two names of one authority that no source links") AS ?reason)
}
