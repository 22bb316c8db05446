apiVersion: v1
kind: ServiceAccount
metadata:
  name: swan
automountServiceAccountToken: false
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: swan
spec:
  replicas: 3
  # A grant's life, so that brokers have settled before the next silo is replaced.
  minReadySeconds: 15
  strategy:
    type: RollingUpdate
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app.kubernetes.io/name: swan}
  template:
    metadata:
      labels: {app.kubernetes.io/name: swan}
    spec:
      serviceAccountName: swan
      # Kubernetes would set SWAN_OPENFLOW_PORT to the address of the service swan-openflow.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: DoNotSchedule
          nodeTaintsPolicy: Honor
          matchLabelKeys: [pod-template-hash]
          labelSelector:
            matchLabels: {app.kubernetes.io/name: swan}
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: swan}
      containers:
        - name: silo
          image: swanorleans
          imagePullPolicy: IfNotPresent
          args: [serve]
          env:
            - name: SWAN_NAME
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
            - name: SWAN_ADVERTISE
              valueFrom: {fieldRef: {fieldPath: status.podIP}}
            - name: SWAN_STORAGE
              valueFrom: {secretKeyRef: {name: swan-storage, key: connection}}
            - {name: SWAN_URLS, value: "https://*:5480"}
            - {name: SWAN_TLS, value: /run/swan/tls}
            - {name: SWAN_ADMIN_TOKEN_FILE, value: /run/swan/admin/token}
            - {name: SWAN_LOG_FORMAT, value: json}
          ports:
            - {name: api, containerPort: 5480}
            - {name: openflow, containerPort: 6653}
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
          # Two minutes, which outlasts the membership rows of silos that were all killed at once.
          startupProbe:
            httpGet: {path: /healthz, port: api, scheme: HTTPS}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: api, scheme: HTTPS}
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 4
          readinessProbe:
            httpGet: {path: /readyz, port: api, scheme: HTTPS}
            periodSeconds: 1
            timeoutSeconds: 1
            failureThreshold: 2
          lifecycle:
            # Services stop sending to the pod before SIGTERM starts the handover.
            preStop:
              sleep: {seconds: 5}
          # No CPU limit: a throttled silo misses its lease, and is taken for dead.
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tls, mountPath: /run/swan/tls, readOnly: true}
            - {name: admin, mountPath: /run/swan/admin, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tls
          secret: {secretName: swan-tls, defaultMode: 288} # 0440
        - name: admin
          secret: {secretName: swan-admin, defaultMode: 288}
        - name: tmp
          emptyDir: {sizeLimit: 256Mi}
