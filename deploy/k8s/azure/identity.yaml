# AKS workload identity in place of a connection string. Put in your identity's client id and your account's name.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: swan
  annotations:
    azure.workload.identity/client-id: 00000000-0000-0000-0000-000000000000
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: swan
spec:
  template:
    metadata:
      labels: {azure.workload.identity/use: "true"}
    spec:
      containers:
        - name: silo
          env:
            - {name: SWAN_STORAGE, value: "https://youraccount.blob.core.windows.net", valueFrom: null}
            - {name: SWAN_STORAGE_IDENTITY, value: workload}
