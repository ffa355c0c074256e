# Rule 1. A new target ?a2 has the authority of an earlier one, ?a1, in the same set, and nobody links the two.
# Then ?b, the IRI of another authority that led to ?a2, is rotten. A seed never is.
# The sources have been asked about ?a1, so a link between the two would be known by now.
# needs: components
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX same: <https://ns.inria.fr/same/same.owl#>
PREFIX sl: <urn:samelive:>

INSERT {
  GRAPH same:Q-1 { ?b a same:Rotten ; sl:rule "rule-1" ; sl:reason ?reason }
}
WHERE {
  SELECT ?b (MIN(?text) AS ?reason) WHERE {
    GRAPH sl:run { sl:run sl:newTargets ?new }
    LATERAL { GRAPH ?new { ?a2 a same:Target } }
    LATERAL { GRAPH sl:components { ?a2 sl:cohort ?cohort } }
    FILTER EXISTS { GRAPH sl:components { ?cohort sl:askedName ?anyone } }
    LATERAL { GRAPH sl:discovery { ?a2 sl:foundFrom ?b } }
    LATERAL { GRAPH sl:components { ?b sl:cohort ?other } }
    FILTER (?other != ?cohort && NOT EXISTS { GRAPH same:Q0 { ?b a same:Target } })
    LATERAL {
      SELECT ?cohort ?a2 ?a1 WHERE {
        GRAPH sl:components { ?cohort sl:askedName ?a1 }
        FILTER NOT EXISTS { GRAPH ?g { { ?a1 ?link ?a2 } UNION { ?a2 ?link ?a1 } } FILTER (?link != owl:differentFrom) }
      } LIMIT 1
    }
    BIND (CONCAT("it leads from ", STR(?a1), " to ", STR(?a2),
      ", two names of one authority that no source links") AS ?text)
  } GROUP BY ?b
}
