# Two closely knit groups of like size, whose IRIs have few words in common, are not joined by a single link that one
# source states in one direction.
# needs: communities
PREFIX same: <https://ns.inria.fr/same/same.owl#>
PREFIX sl: <urn:samelive:>

INSERT {
  GRAPH same:Q-1 { ?link a sl:RejectedLink ; sl:from ?from ; sl:to ?to ; sl:rule "bridge" ; sl:reason ?reason }
}
WHERE {
  GRAPH sl:communities {
    ?border sl:weight 1 ; sl:smallerCore ?smaller ; sl:largerCore ?larger ; sl:nameSimilarity ?similarity ;
      sl:errorDegree ?errorDegree
  }
  FILTER (?smaller >= 3 && ?larger <= 3 * ?smaller && ?similarity < 0.3)
  BIND (CONCAT("it is the only link, and a one-way one, between two closely knit groups of ", STR(?smaller), " and ",
    STR(?larger), " IRIs with unlike names (error degree ", STR(?errorDegree), ")") AS ?reason)
  LATERAL { GRAPH sl:communities { ?border sl:link ?link LATERAL { ?link sl:from ?from ; sl:to ?to } } }
  FILTER NOT EXISTS { GRAPH same:Q-1 { ?link a sl:RejectedLink } }
}
