# Three silos on any cluster, even one of a single node, with emulated storage, switches and hosts. Nothing is encrypted or kept.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: swan
resources:
  - ../base
  - azurite.yaml
  - emulator.yaml
patches:
  - path: silos.yaml
secretGenerator:
  - name: swan-storage
    literals:
      - connection=UseDevelopmentStorage=true;DevelopmentStorageProxyUri=http://azurite
