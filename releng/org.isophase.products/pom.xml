<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isophase</groupId>
    <artifactId>releng</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.isophase.products</artifactId>
  <packaging>eclipse-repository</packaging>

  <build>
    <plugins>
      <plugin>
        <groupId>org.eclipse.tycho</groupId>
        <artifactId>tycho-p2-director-plugin</artifactId>
        <version>${tycho.version}</version>
        <executions>
          <execution><id>materialize</id><goals><goal>materialize-products</goal></goals></execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>copy</goal></goals>
            <configuration>
              <outputDirectory>${project.build.directory}/isophase/workbench</outputDirectory>
              <artifactItems>
                <artifactItem>
                  <groupId>org.eclipse.platform</groupId><artifactId>org.eclipse.swt.gtk.linux.x86_64</artifactId><version>${swt.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.eclipse.platform</groupId><artifactId>org.eclipse.swt.gtk.linux.aarch64</artifactId><version>${swt.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.eclipse.platform</groupId><artifactId>org.eclipse.swt.win32.win32.x86_64</artifactId><version>${swt.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.eclipse.platform</groupId><artifactId>org.eclipse.swt.cocoa.macosx.x86_64</artifactId><version>${swt.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.eclipse.platform</groupId><artifactId>org.eclipse.swt.cocoa.macosx.aarch64</artifactId><version>${swt.version}</version>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- One installation for every system. What only the workbench needs lies apart, off the class path. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <property name="headless" location="target/products/headless/linux/gtk/x86_64"/>
                <copy todir="target/isophase">
                  <fileset dir="${headless}" includes="bin/,lib/,plugins/,samples/,LICENSE.md,NOTICE.md" excludes="plugins/org.eclipse.osgi_*"/>
                  <fileset dir="${root}" includes="dropins/README.md"/>
                </copy>
                <copy todir="target/isophase/workbench">
                  <fileset dir="target/products/workbench/linux/gtk/x86_64/plugins" excludes="org.eclipse.swt.gtk.*">
                    <present present="srconly" targetdir="${headless}/plugins"/>
                  </fileset>
                </copy>
                <chmod file="target/isophase/bin/isophase" perm="755"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- The director would install beside an earlier build's bundles. -->
        <artifactId>maven-clean-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution><id>fresh</id><phase>initialize</phase><goals><goal>clean</goal></goals></execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
