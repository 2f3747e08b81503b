<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isophase</groupId>
    <artifactId>isophase</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../..</relativePath>
  </parent>
  <artifactId>org.isophase.feature.core</artifactId>
  <packaging>eclipse-feature</packaging>

  <build>
    <plugins>
      <plugin>
        <!-- An unsigned copy of the framework: the JVM caches no class of a signed jar. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <dependencies>
          <dependency>
            <groupId>org.eclipse.platform</groupId>
            <artifactId>org.eclipse.osgi</artifactId>
            <version>3.24.100</version>
          </dependency>
        </dependencies>
        <executions>
          <execution>
            <phase>generate-resources</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <property name="signed"
                    location="${settings.localRepository}/org/eclipse/platform/org.eclipse.osgi/3.24.100/org.eclipse.osgi-3.24.100.jar"/>
                <property name="unsigned" location="${project.build.directory}/unsigned"/>
                <unzip src="${signed}" dest="${unsigned}">
                  <patternset includes="META-INF/MANIFEST.MF"/>
                </unzip>
                <!-- After the first blank line comes a digest of each class, which every start would parse twice. -->
                <replaceregexp file="${unsigned}/META-INF/MANIFEST.MF" encoding="UTF-8" flags="s"
                    match="(\r?\n)\r?\n.*" replace="\1"/>
                <zip destfile="${project.build.directory}/equinox.jar">
                  <fileset dir="${unsigned}"/>
                  <zipfileset src="${signed}" excludes="META-INF/MANIFEST.MF,META-INF/*.SF,META-INF/*.RSA"/>
                </zip>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
