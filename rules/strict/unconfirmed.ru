# In a set with a sign of trouble, a link that no third IRI confirms stands only if it is within one authority, or else
# is reciprocal or has two sources and does not bring in a second name of an authority.
# needs: support
PREFIX same: <https://ns.inria.fr/same/same.owl#>
PREFIX sl: <urn:samelive:>

INSERT {
  GRAPH same:Q-1 { ?link a sl:RejectedLink ; sl:from ?from ; sl:to ?to ; sl:rule "unconfirmed" ; sl:reason ?reason }
}
WHERE {
  GRAPH sl:support { ?tie sl:withinAuthority false ; sl:weight ?weight OPTIONAL { ?tie sl:secondName ?names } }
  FILTER (?weight < 2 || BOUND(?names))
  BIND (IF(BOUND(?names),
    CONCAT("no third IRI confirms it, and it brings in ", ?names, ", which their authority does not link"),
    "one source states it in one direction, no third IRI confirms it, and its set has signs of trouble") AS ?reason)
  LATERAL { GRAPH sl:support { ?tie sl:link ?link LATERAL { ?link sl:from ?from ; sl:to ?to } } }
}
