<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, so that importing it pins the versions of PJS and of nothing else. -->
  <groupId>dev.pjs</groupId>
  <artifactId>pjs-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>One version for all artifacts of PJS.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.pjs</groupId>
        <artifactId>pjs-domain</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.pjs</groupId>
        <artifactId>pjs-application</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.pjs</groupId>
        <artifactId>pjs-application</artifactId>
        <version>${project.version}</version>
        <type>test-jar</type>
      </dependency>
      <dependency>
        <groupId>dev.pjs</groupId>
        <artifactId>pjs-jackson2</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.pjs</groupId>
        <artifactId>pjs-jackson3</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.pjs</groupId>
        <artifactId>pjs-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.pjs</groupId>
        <artifactId>pjs-records</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.pjs</groupId>
        <artifactId>pjs-client</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.pjs</groupId>
        <artifactId>pjs-infrastructure</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.pjs</groupId>
        <artifactId>pjs-transport-netty</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <version>3.2.0</version>
      </plugin>
    </plugins>
  </build>
</project>
