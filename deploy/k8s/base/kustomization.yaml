apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: swan
resources:
  - silos.yaml
  - services.yaml
  - disruption-budget.yaml
  - network-policy.yaml
