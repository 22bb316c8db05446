apiVersion: apps/v1
kind: Deployment
metadata:
  name: azurite
spec:
  strategy: {type: Recreate}
  selector:
    matchLabels: {app.kubernetes.io/name: azurite}
  template:
    metadata:
      labels: {app.kubernetes.io/name: azurite}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: azurite
          image: swanorleans-azurite
          imagePullPolicy: IfNotPresent
          args: [--silent, --skipApiVersionCheck, --disableTelemetry, --disableProductStyleUrl, --location, /tmp,
                 --blobHost, 0.0.0.0, --tableHost, 0.0.0.0]
          ports:
            - {name: blob, containerPort: 10000}
            - {name: table, containerPort: 10002}
          readinessProbe:
            tcpSocket: {port: table}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: azurite
spec:
  selector: {app.kubernetes.io/name: azurite}
  ports:
    - {name: blob, port: 10000, targetPort: blob}
    - {name: table, port: 10002, targetPort: table}
---
# Azurite's key is public, so only silos may reach it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: azurite
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: azurite}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: swan}
