apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: swan-agent
resources:
  - agent.yaml
configMapGenerator:
  - name: swan-agent
    literals:
      - CONTROLLER=https://swan.example.net:5480
      - SITE=ams
      - INTERFACE=eth0
