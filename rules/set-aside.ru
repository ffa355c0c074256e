# Runs after every verdict. A rotten resource is no longer a target, and its links, like those rejected singly, move
# to the graph of rejected links beside the one that they were in. Links that the user pinned have no such graph.
PREFIX same: <https://ns.inria.fr/same/same.owl#>
PREFIX sl: <urn:samelive:>

DELETE { GRAPH ?q { ?x a same:Target } }
WHERE {
  GRAPH same:Q-1 { ?x a same:Rotten }
  LATERAL { GRAPH ?q { ?x a same:Target } }
  FILTER (?q != same:Q0)
} ;

DELETE { GRAPH ?links { ?s ?p ?o } }
INSERT { GRAPH ?aside { ?s ?p ?o } }
WHERE {
  { GRAPH same:Q-1 { ?s a same:Rotten } LATERAL { GRAPH ?links { ?s ?p ?o } } }
  UNION
  { GRAPH same:Q-1 { ?o a same:Rotten } LATERAL { GRAPH ?links { ?s ?p ?o } } }
  UNION
  { GRAPH same:Q-1 { ?verdict sl:from ?s ; sl:to ?o } LATERAL { GRAPH ?links { ?s ?p ?o } } }
  UNION
  { GRAPH same:Q-1 { ?verdict sl:from ?o ; sl:to ?s } LATERAL { GRAPH ?links { ?s ?p ?o } } }
  LATERAL { GRAPH sl:run { ?links sl:rejectedLinks ?aside } }
}
