# Runs last under every policy. The user's decisions keep two IRIs apart, so the weakest links between them go.
# needs: decisions
PREFIX same: <https://ns.inria.fr/same/same.owl#>
PREFIX sl: <urn:samelive:>

INSERT {
  GRAPH same:Q-1 { ?link a sl:RejectedLink ; sl:from ?from ; sl:to ?to ; sl:rule "decision" ; sl:reason ?reason }
}
WHERE {
  GRAPH sl:decisions { ?cut sl:subject ?a ; sl:object ?b ; sl:saidBy ?file }
  BIND (CONCAT(?file, " keeps ", STR(?a), " apart from ", STR(?b),
    ", and this is the weakest link between them") AS ?reason)
  LATERAL { GRAPH sl:decisions { ?cut sl:link ?link LATERAL { ?link sl:from ?from ; sl:to ?to } } }
}
