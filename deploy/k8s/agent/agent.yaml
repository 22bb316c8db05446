# A namespace apart from the silos', since the node's network needs the privileged pod security level.
apiVersion: v1
kind: Namespace
metadata:
  name: swan-agent
  labels: {pod-security.kubernetes.io/enforce: privileged}
---
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: swan-agent
spec:
  # An interface takes one agent at a time.
  updateStrategy:
    type: RollingUpdate
    rollingUpdate: {maxSurge: 0, maxUnavailable: 1}
  selector:
    matchLabels: {app.kubernetes.io/name: swan-agent}
  template:
    metadata:
      labels: {app.kubernetes.io/name: swan-agent}
    spec:
      hostNetwork: true
      dnsPolicy: ClusterFirstWithHostNet
      automountServiceAccountToken: false
      enableServiceLinks: false
      # A node whose agent is evicted sends no elastic or background traffic.
      priorityClassName: system-node-critical
      nodeSelector: {kubernetes.io/os: linux}
      tolerations:
        - {operator: Exists}
      securityContext:
        # Kubernetes gives an added capability only to root.
        runAsUser: 0
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: agent
          image: swanorleans
          imagePullPolicy: IfNotPresent
          args:
            - agent
            - --controller=$(CONTROLLER)
            - --site=$(SITE)
            - --host=$(NODE)
            - --interface=$(INTERFACE)
            - --tokens=/run/swan/tokens
            - --ca=/run/swan/ca/ca.crt
            - --on-exit=block
            - --service=backups=port:5201
          envFrom:
            - configMapRef: {name: swan-agent}
          env:
            - name: NODE
              valueFrom: {fieldRef: {fieldPath: spec.nodeName}}
            # 4 MB, in hexadecimal. The image's size is meant for a silo.
            - {name: DOTNET_GCgen0size, value: "400000"}
          resources:
            requests: {cpu: 50m, memory: 96Mi}
            limits: {memory: 256Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL], add: [NET_ADMIN]}
          volumeMounts:
            - {name: tokens, mountPath: /run/swan/tokens, readOnly: true}
            - {name: ca, mountPath: /run/swan/ca, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tokens
          secret: {secretName: swan-tokens, defaultMode: 256} # 0400
        - name: ca
          secret: {secretName: swan-ca}
        - name: tmp
          emptyDir: {sizeLimit: 16Mi}
