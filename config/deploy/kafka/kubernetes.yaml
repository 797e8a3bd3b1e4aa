# NOT RUN: no cluster was at hand where this was written.
# Workers and planners on a Kafka cluster that you run already. Scale either at any time. It expects:
#   a claim "otp" that many pods can read, with graph.obj, gtfs.zip, OTP's config files and a copy
#     of planner/arrivals-config.json;
#   kubectl create configmap worker --from-file=worker/arrivals-config.json
#   kubectl create secret generic arrivals --from-literal=ARRIVALS_TOKEN=... \
#     --from-literal=FEED_KEY=... --from-literal=KAFKA_BROKERS=host:9092
apiVersion: v1
kind: Service
metadata: { name: worker }
spec:
  clusterIP: None
  selector: { app: worker }
  ports: [{ name: http, port: 8090 }]
---
apiVersion: apps/v1
kind: StatefulSet
metadata: { name: worker }
spec:
  serviceName: worker
  replicas: 3
  selector: { matchLabels: { app: worker } }
  template:
    metadata: { labels: { app: worker } }
    spec:
      securityContext: { runAsNonRoot: true, fsGroup: 10001 }
      containers:
        - name: worker
          image: otp-arrivals
          args: [serve, /etc/arrivals, --bind, 0.0.0.0]
          env: [{ name: JAVA_OPTS, value: -Xmx2g }]
          envFrom: [{ secretRef: { name: arrivals } }]
          ports: [{ containerPort: 8090 }]
          readinessProbe: { httpGet: { path: /otp/actuators/health, port: 8090 } }
          # The limit leaves room for the heap, TensorFlow and retraining.memoryMegabytes.
          resources: { requests: { cpu: "2", memory: 4Gi }, limits: { memory: 8Gi } }
          volumeMounts:
            - { name: config, mountPath: /etc/arrivals }
            - { name: otp, mountPath: /var/otp, readOnly: true }
            - { name: data, mountPath: /var/arrivals }
      volumes:
        - { name: config, configMap: { name: worker } }
        - { name: otp, persistentVolumeClaim: { claimName: otp, readOnly: true } }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec: { accessModes: [ReadWriteOnce], resources: { requests: { storage: 50Gi } } }
---
apiVersion: v1
kind: Service
metadata: { name: planner }
spec:
  selector: { app: planner }
  ports: [{ name: http, port: 8080 }]
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: planner }
spec:
  replicas: 2
  selector: { matchLabels: { app: planner } }
  template:
    metadata: { labels: { app: planner } }
    spec:
      securityContext: { runAsNonRoot: true }
      containers:
        - name: planner
          image: otp-arrivals
          args: [otp, --load, /var/otp]
          env:
            - { name: JAVA_OPTS, value: -Xmx4g }
            - name: ARRIVALS_TOKEN
              valueFrom: { secretKeyRef: { name: arrivals, key: ARRIVALS_TOKEN } }
            - name: KAFKA_BROKERS
              valueFrom: { secretKeyRef: { name: arrivals, key: KAFKA_BROKERS } }
          ports: [{ containerPort: 8080 }]
          readinessProbe: { tcpSocket: { port: 8080 } }
          resources: { requests: { cpu: "2", memory: 5Gi }, limits: { memory: 5Gi } }
          volumeMounts: [{ name: otp, mountPath: /var/otp, readOnly: true }]
      volumes:
        - { name: otp, persistentVolumeClaim: { claimName: otp, readOnly: true } }
