apiVersion: apps/v1
kind: Deployment
metadata:
  name: swan
spec:
  template:
    spec:
      containers:
        - name: silo
          env:
            - {name: SWAN_URLS, value: "http://*:5480"}
            - {name: SWAN_TLS, $patch: delete}
            - {name: SWAN_ALLOW_INSECURE, value: "plain-http,plain-orleans,plain-openflow"}
            - {name: SWAN_PERIOD, value: 10s}
          startupProbe: {httpGet: {scheme: HTTP}}
          livenessProbe: {httpGet: {scheme: HTTP}}
          readinessProbe: {httpGet: {scheme: HTTP}}
          resources:
            requests: {cpu: 250m, memory: 256Mi}
          volumeMounts:
            - {mountPath: /run/swan/tls, $patch: delete}
      volumes:
        - {name: tls, $patch: delete}
