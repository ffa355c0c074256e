# An authority has one name for a thing. Where two communities have different names in two or more authorities, and in
# at least half of those of the smaller one, they are two things, and the links between them are wrong.
# needs: communities
PREFIX same: <https://ns.inria.fr/same/same.owl#>
PREFIX sl: <urn:samelive:>

INSERT {
  GRAPH same:Q-1 { ?link a sl:RejectedLink ; sl:from ?from ; sl:to ?to ; sl:rule "clash" ; sl:reason ?reason }
}
WHERE {
  GRAPH sl:communities {
    ?border sl:sharedAuthorities ?shared ; sl:overlap ?overlap ; sl:rivals ?rivals ; sl:example ?example ;
      sl:errorDegree ?errorDegree
  }
  FILTER (?shared >= 2 && ?overlap >= 0.5)
  BIND (CONCAT("it joins two groups for which ", STR(?rivals), " authorities have different names, such as ", ?example,
    " (error degree ", STR(?errorDegree), ")") AS ?reason)
  LATERAL { GRAPH sl:communities { ?border sl:link ?link LATERAL { ?link sl:from ?from ; sl:to ?to } } }
}
