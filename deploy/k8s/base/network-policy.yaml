apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: swan
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: swan}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: swan}
      ports:
        - {port: silo}
    - from:
        - namespaceSelector: {}
          podSelector:
            matchLabels: {swan-orleans-client: "true"}
      ports:
        - {port: gateway}
    # Hosts and switches are mostly outside the cluster. Tokens and certificates guard these two ports.
    - ports:
        - {port: api}
        - {port: openflow}
