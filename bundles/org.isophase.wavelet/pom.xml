<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isophase</groupId>
    <artifactId>bundles</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.isophase.wavelet</artifactId>
  <packaging>eclipse-plugin</packaging>
  <description>The dual-tree complex wavelet transform.</description>
</project>
