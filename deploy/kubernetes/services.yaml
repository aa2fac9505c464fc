# The four services. Their replicas divide the plants among them. every-deployment.yaml adds the rest.
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: strategic}
spec:
  selector: {matchLabels: {app: strategic}}
  template:
    metadata: {labels: {app: strategic}}
    spec:
      containers:
        - name: slackwater
          image: slackwater
          args: [serve, strategic]
          ports: [{name: grpc, containerPort: 50051}, {name: metrics, containerPort: 9100}]
          readinessProbe: {exec: {command: [python, /opt/slackwater/healthcheck.py, service]}, timeoutSeconds: 10}
---
apiVersion: v1
kind: Service
metadata: {name: strategic}
spec:
  selector: {app: strategic}
  ports: [{name: grpc, port: 50051}]
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: tactical}
spec:
  selector: {matchLabels: {app: tactical}}
  template:
    metadata: {labels: {app: tactical}}
    spec:
      containers:
        - name: slackwater
          image: slackwater
          args: [serve, tactical]
          ports: [{name: grpc, containerPort: 50051}, {name: metrics, containerPort: 9100}]
          readinessProbe: {exec: {command: [python, /opt/slackwater/healthcheck.py, service]}, timeoutSeconds: 10}
---
apiVersion: v1
kind: Service
metadata: {name: tactical}
spec:
  selector: {app: tactical}
  ports: [{name: grpc, port: 50051}]
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: operational}
spec:
  selector: {matchLabels: {app: operational}}
  template:
    metadata: {labels: {app: operational}}
    spec:
      containers:
        - name: slackwater
          image: slackwater
          args: [serve, operational]
          ports: [{name: grpc, containerPort: 50051}, {name: metrics, containerPort: 9100}]
          readinessProbe: {exec: {command: [python, /opt/slackwater/healthcheck.py, service]}, timeoutSeconds: 10}
---
apiVersion: v1
kind: Service
metadata: {name: operational}
spec:
  selector: {app: operational}
  ports: [{name: grpc, port: 50051}]
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: availability}
spec:
  selector: {matchLabels: {app: availability}}
  template:
    metadata: {labels: {app: availability}}
    spec:
      containers:
        - name: slackwater
          image: slackwater
          args: [serve, availability]
          ports: [{name: grpc, containerPort: 50051}, {name: metrics, containerPort: 9100}]
          readinessProbe: {exec: {command: [python, /opt/slackwater/healthcheck.py, service]}, timeoutSeconds: 10}
---
apiVersion: v1
kind: Service
metadata: {name: availability}
spec:
  selector: {app: availability}
  ports: [{name: grpc, port: 50051}]
