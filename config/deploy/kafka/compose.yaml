# NOT RUN: no container engine was at hand where this was written.
# One broker, two workers and two planners. OTP_DIRECTORY holds graph.obj, gtfs.zip, OTP's config
# files and a copy of planner/arrivals-config.json. The broker has no password and no replica, and
# only these containers can reach it; in service, point KAFKA_BROKERS at a cluster of your own.
x-worker: &worker
  image: otp-arrivals
  command: [serve, /etc/arrivals, --bind, 0.0.0.0]
  environment:
    ARRIVALS_TOKEN: ${ARRIVALS_TOKEN:?}
    FEED_KEY: ${FEED_KEY:?}
    KAFKA_BROKERS: ${KAFKA_BROKERS:-kafka:9092}
    JAVA_OPTS: -Xmx2g
  restart: unless-stopped

services:
  kafka:
    image: apache/kafka:4.4.0
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # Groups and transactions want three brokers unless they are told otherwise.
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    restart: unless-stopped
    volumes: ["kafka:/var/lib/kafka/data"]
  worker-0:
    <<: *worker
    volumes: ["./worker:/etc/arrivals:ro", "${OTP_DIRECTORY:?}:/var/otp:ro", "data-0:/var/arrivals"]
  worker-1:
    <<: *worker
    volumes: ["./worker:/etc/arrivals:ro", "${OTP_DIRECTORY:?}:/var/otp:ro", "data-1:/var/arrivals"]
  planner:
    image: otp-arrivals
    command: [otp, --load, /var/otp]
    deploy: { replicas: 2 }
    environment:
      ARRIVALS_TOKEN: ${ARRIVALS_TOKEN:?}
      KAFKA_BROKERS: ${KAFKA_BROKERS:-kafka:9092}
      JAVA_OPTS: -Xmx4g
    ports: ["8080-8081:8080"]
    restart: unless-stopped
    volumes: ["${OTP_DIRECTORY:?}:/var/otp:ro"]

volumes:
  kafka:
  data-0:
  data-1:
