# Runs after links were set aside. A target that no link still standing joins to a seed is an orphan, and is not
# asked about. If a later link joins it to a seed again, it is a target again.
# needs: components
PREFIX same: <https://ns.inria.fr/same/same.owl#>
PREFIX sl: <urn:samelive:>

DELETE { GRAPH ?q { ?x a same:Target } }
INSERT { GRAPH same:Q-1 { ?x a sl:Orphan } }
WHERE {
  GRAPH sl:components { ?x sl:cutOff true }
  LATERAL { GRAPH ?q { ?x a same:Target } }
} ;

DELETE { GRAPH same:Q-1 { ?x a sl:Orphan } }
INSERT { GRAPH ?q { ?x a same:Target } }
WHERE {
  GRAPH same:Q-1 { ?x a sl:Orphan }
  FILTER EXISTS { GRAPH sl:components { ?x sl:cohort ?cohort } }
  LATERAL { GRAPH ?q { ?x same:hasAuthority ?authority } }
}
