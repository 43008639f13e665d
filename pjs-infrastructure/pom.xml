<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.pjs</groupId>
    <artifactId>pjs</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pjs-adapters</artifactId>
  <packaging>pom</packaging>
  <description>Builds the adapters. Each is an artifact of its own, so that a user takes only what they use.</description>

  <modules>
    <module>pjs-jackson2</module>
    <module>pjs-jackson3</module>
    <module>pjs-records</module>
    <module>pjs-client</module>
    <module>pjs-infrastructure</module>
    <module>pjs-spring-boot-starter</module>
    <module>pjs-bom</module>
  </modules>
</project>
