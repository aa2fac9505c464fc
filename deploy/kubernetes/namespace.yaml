apiVersion: v1
kind: Namespace
metadata:
  name: slackwater
  labels:
    pod-security.kubernetes.io/enforce: restricted
