<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.otparrivals</groupId>
    <artifactId>otp-arrivals</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>benchmarks</artifactId>
  <description>What bin/bench runs.</description>

  <dependencies>
    <dependency>
      <groupId>org.otparrivals</groupId>
      <artifactId>cli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.otparrivals</groupId>
      <artifactId>transit-core-kafka</artifactId>
    </dependency>
    <dependency>
      <groupId>org.otparrivals</groupId>
      <artifactId>local-broker</artifactId>
    </dependency>
  </dependencies>
</project>
