# An example that CI does not run. Build the Containerfile, put its image's name below, and give the
# replicas their settings and the bundle's public key:
#   kubectl create configmap sigscan --from-file=replica.yaml --from-file=team.pub
apiVersion: apps/v1
kind: Deployment
metadata:
  name: sigscan
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {app: sigscan}
  template:
    metadata:
      labels: {app: sigscan}
    spec:
      automountServiceAccountToken: false
      # Above the longest stop; see ../http.md.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: sigscan
          image: sigscan:0.1.0
          args: [--config=/etc/sigscan/replica.yaml]
          ports:
            - {name: http, containerPort: 8080}
            - {name: clamd, containerPort: 3310}
          # The port opens only once the bundle is fetched and compiled.
          startupProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            failureThreshold: 180
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/sigscan, readOnly: true}
            - {name: state, mountPath: /var/lib/sigscan}
            # Native libraries are unpacked here, so it must allow execution.
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: config, configMap: {name: sigscan}}
        - {name: state, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: sigscan
spec:
  selector: {app: sigscan}
  ports:
    - {name: http, port: 8080, targetPort: http}
    - {name: clamd, port: 3310, targetPort: clamd}
