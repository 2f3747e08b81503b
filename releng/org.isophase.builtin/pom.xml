<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isophase</groupId>
    <artifactId>isophase</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../..</relativePath>
  </parent>
  <artifactId>org.isophase.builtin</artifactId>
  <packaging>pom</packaging>
  <description>Every built-in method and format, for a program that uses the engine without OSGi.</description>

  <dependencies>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.dicom</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.jpeg</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.metaimage</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.mgh</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.nifti</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.nrrd</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.png</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.points</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.annotation</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.surface</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.tiff</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.zarr</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.format.transform</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.method.auto</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.method.axes</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.method.cpcm</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.method.dtcwt</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.method.hosvd</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.method.intensity</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.method.landmarks</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.method.slice</artifactId><version>${project.version}</version></dependency>
    <!-- The poms that Tycho writes leave out these libraries of the formats. -->
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-compress</artifactId><version>1.28.0</version></dependency>
    <dependency><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.15.0</version></dependency>
    <dependency><groupId>net.imagej</groupId><artifactId>ij</artifactId><version>1.54p</version></dependency>
  </dependencies>
</project>
