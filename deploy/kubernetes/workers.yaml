apiVersion: apps/v1
kind: Deployment
metadata:
  name: flowgrid-worker
spec:
  replicas: 4
  selector:
    matchLabels: {app: flowgrid-worker}
  template:
    metadata:
      labels: {app: flowgrid-worker}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true}
      containers:
        - name: worker
          image: flowgrid
          imagePullPolicy: IfNotPresent
          args: [worker, --coordinator, "flowgrid-coordinator:7420"]
          env:
            - name: FLOWGRID_TOKEN
              valueFrom:
                secretKeyRef: {name: flowgrid-token, key: token}
          # A slot per CPU of the limit. Equal, whole requests and limits let the static CPU
          # manager give each slot a core of its own.
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {cpu: "1", memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts: [{name: scratch, mountPath: /tmp}]
      volumes: [{name: scratch, emptyDir: {}}]  # For external solvers.
