<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isophase</groupId>
    <artifactId>isophase</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>releng</artifactId>
  <packaging>pom</packaging>
  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>
  <modules>
    <module>org.isophase.products</module>
    <module>org.isophase.packages</module>
    <module>org.isophase.repository</module>
  </modules>
</project>
