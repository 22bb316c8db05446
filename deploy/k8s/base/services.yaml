apiVersion: v1
kind: Service
metadata:
  name: swan-api
spec:
  selector: {app.kubernetes.io/name: swan}
  ports:
    - {name: api, port: 5480, targetPort: api}
---
# One address for switches. Each connection lands on one silo, and is dialled again if that is lost.
apiVersion: v1
kind: Service
metadata:
  name: swan-openflow
spec:
  selector: {app.kubernetes.io/name: swan}
  ports:
    - {name: openflow, port: 6653, targetPort: openflow}
---
# Every silo's own address, for switches and clients that keep a connection to each.
apiVersion: v1
kind: Service
metadata:
  name: swan-silos
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: swan}
  ports:
    - {name: api, port: 5480, targetPort: api}
    - {name: openflow, port: 6653, targetPort: openflow}
    - {name: gateway, port: 30000, targetPort: gateway}
