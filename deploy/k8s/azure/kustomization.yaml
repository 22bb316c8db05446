apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: swan
resources:
  - ../base
patches:
  - path: identity.yaml
  - path: load-balancers.yaml
images:
  - name: swanorleans
    newName: your-registry/swanorleans
    newTag: 0.1.0
