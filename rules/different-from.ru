# A source says that two IRIs of one set differ, so the weakest links between them go.
# needs: vetoes
PREFIX same: <https://ns.inria.fr/same/same.owl#>
PREFIX sl: <urn:samelive:>

INSERT {
  GRAPH same:Q-1 { ?link a sl:RejectedLink ; sl:from ?from ; sl:to ?to ; sl:rule "different-from" ; sl:reason ?reason }
}
WHERE {
  GRAPH sl:vetoes { ?cut sl:subject ?a ; sl:object ?b ; sl:saidBy ?source }
  BIND (CONCAT(?source, " says that ", STR(?a), " is owl:differentFrom ", STR(?b),
    ", and this is the weakest link between them") AS ?reason)
  LATERAL { GRAPH sl:vetoes { ?cut sl:link ?link LATERAL { ?link sl:from ?from ; sl:to ?to } } }
}
