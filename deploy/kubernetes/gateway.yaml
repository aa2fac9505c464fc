# Any replica can answer any request. every-deployment.yaml adds the rest.
apiVersion: apps/v1
kind: Deployment
metadata: {name: gateway}
spec:
  selector: {matchLabels: {app: gateway}}
  template:
    metadata: {labels: {app: gateway}}
    spec:
      containers:
        - name: slackwater
          image: slackwater
          args: [serve, gateway]
          env: [{name: SLACKWATER_PORT, value: "8700"}]
          ports: [{name: metrics, containerPort: 8700}]
          readinessProbe: {httpGet: {scheme: HTTPS, port: 8700, path: /healthz}, timeoutSeconds: 5}
---
apiVersion: v1
kind: Service
metadata: {name: gateway}
spec:
  selector: {app: gateway}
  ports: [{name: https, port: 8700}]
