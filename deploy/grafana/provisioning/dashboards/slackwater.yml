apiVersion: 1
providers:
  - {name: Slackwater, folder: Slackwater, type: file, options: {path: /etc/grafana/dashboards}}
