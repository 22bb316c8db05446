apiVersion: apps/v1
kind: Deployment
metadata:
  name: emulator
spec:
  strategy: {type: Recreate}
  selector:
    matchLabels: {app.kubernetes.io/name: emulator}
  template:
    metadata:
      labels: {app.kubernetes.io/name: emulator}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: emulator
          image: swanorleans
          imagePullPolicy: IfNotPresent
          args: [emulate, /examples/world.yaml, /examples/world.csv, --put, --interval, 10s,
                 --controller, "tcp:swan-silos:6653", --api, "http://swan-api:5480"]
          env:
            - name: SWAN_TOKEN
              valueFrom: {secretKeyRef: {name: swan-admin, key: token}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
