# Rule 2 once more, when the search is over: for any two names of one authority that share a neighbour ?a of another,
# whichever iterations found them. A seed is never rotten, so where both names are seeds, the neighbour is.
# needs: components
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX same: <https://ns.inria.fr/same/same.owl#>
PREFIX sl: <urn:samelive:>

INSERT {
  GRAPH same:Q-1 { ?rotten a same:Rotten ; sl:rule "final-pass" ; sl:reason ?reason }
}
WHERE {
  SELECT ?rotten (MIN(?text) AS ?reason) WHERE {
    GRAPH sl:components { ?cohort sl:askedName ?b1 }
    FILTER EXISTS { GRAPH sl:components { ?cohort sl:askedName ?another } FILTER (?another != ?b1) }
    LATERAL { GRAPH ?g1 { { ?b1 ?p1 ?a } UNION { ?a ?p1 ?b1 } } }
    LATERAL { GRAPH sl:components { ?a sl:cohort ?other } }
    FILTER (?other != ?cohort && EXISTS { GRAPH sl:run { ?g1 a sl:LinkGraph } })
    LATERAL {
      SELECT ?cohort ?a ?b1 ?b2 WHERE {
        GRAPH sl:components { ?cohort sl:askedName ?b2 }
        FILTER (?b2 != ?b1)
        FILTER NOT EXISTS { GRAPH ?g { { ?b1 ?link ?b2 } UNION { ?b2 ?link ?b1 } } FILTER (?link != owl:differentFrom) }
        LATERAL { GRAPH ?g2 { { ?b2 ?p2 ?a } UNION { ?a ?p2 ?b2 } } }
        FILTER EXISTS { GRAPH sl:run { ?g2 a sl:LinkGraph } }
      } LIMIT 1
    }
    BIND (EXISTS { GRAPH same:Q0 { ?b1 a same:Target } } && EXISTS { GRAPH same:Q0 { ?b2 a same:Target } } AS ?seeds)
    BIND (IF(?seeds, ?a, ?b1) AS ?rotten)
    FILTER NOT EXISTS { GRAPH same:Q0 { ?rotten a same:Target } }
    BIND (CONCAT(STR(?a), " is linked to both ", STR(?b1), " and ", STR(?b2),
      ", two names of one authority that no source links") AS ?text)
  } GROUP BY ?rotten
}
