<?xml version="1.0" encoding="UTF-8"?>
<!-- Cuts the archives from the one installation that serves every system. -->
<project name="archives" default="all">
  <property name="installation" location="../org.isophase.products/target/isophase"/>
  <loadresource property="release">
    <string value="isophase-${project.version}"/>
    <filterchain><replacestring from="-SNAPSHOT" to=""/></filterchain>
  </loadresource>
  <condition property="linux"><os name="Linux"/></condition>
  <condition property="machine" value="x86_64" else="${os.arch}"><os arch="amd64"/></condition>

  <!-- "swt" names the native fragment of a workbench, and is "none" for a headless package. -->
  <macrodef name="choose">
    <attribute name="swt"/>
    <sequential>
      <selector id="members">
        <and>
          <none><filename name="bin/isophase"/><filename name="lib/*.aot"/><filename name="lib/wiring-*/**"/></none>
          <or>
            <not><filename name="workbench/**"/></not>
            <filename name="workbench/org.eclipse.swt.@{swt}-*"/>
            <and>
              <present targetdir="${installation}/workbench"><mergemapper to="org.eclipse.swt.@{swt}-${swt.version}.jar"/></present>
              <not><filename regex="org.eclipse.swt.(gtk|win32|cocoa)"/></not>
            </and>
          </or>
        </and>
      </selector>
    </sequential>
  </macrodef>

  <macrodef name="tarball">
    <attribute name="name"/>
    <attribute name="swt" default="none"/>
    <element name="more" implicit="true" optional="true"/>
    <sequential>
      <choose swt="@{swt}"/>
      <tar destfile="target/${release}-@{name}.tar.gz" compression="gzip" longfile="posix">
        <tarfileset dir="${installation}" prefix="${release}" includes="bin/isophase" filemode="755"/>
        <tarfileset dir="${installation}" prefix="${release}"><selector refid="members"/></tarfileset>
        <more/>
      </tar>
    </sequential>
  </macrodef>

  <macrodef name="zipfile">
    <attribute name="name"/>
    <attribute name="swt" default="none"/>
    <sequential>
      <choose swt="@{swt}"/>
      <zip destfile="target/${release}-@{name}.zip">
        <zipfileset dir="${installation}" prefix="${release}" includes="bin/isophase" filemode="755"/>
        <zipfileset dir="${installation}" prefix="${release}"><selector refid="members"/></zipfileset>
      </zip>
    </sequential>
  </macrodef>

  <target name="portable">
    <delete dir="target" quiet="true" excludes="antrun/**"/>
    <tarball name="headless-linux-any"/>
    <copy file="target/${release}-headless-linux-any.tar.gz" tofile="target/${release}-headless-macos-any.tar.gz"/>
    <zipfile name="headless-windows-any"/>
    <tarball name="workbench-linux-x86_64" swt="gtk.linux.x86_64"/>
    <tarball name="workbench-macos-aarch64" swt="cocoa.macosx.aarch64"/>
    <tarball name="workbench-macos-x86_64" swt="cocoa.macosx.x86_64"/>
    <zipfile name="workbench-windows-x86_64" swt="win32.win32.x86_64"/>
  </target>

  <!-- A runtime can be trimmed only from the JDK that runs the build. -->
  <target name="runtime" if="linux">
    <delete dir="target/runtime"/>
    <exec executable="${java.home}/bin/jlink" failonerror="true">
      <arg line="--add-modules java.desktop,java.logging,java.management,java.naming,java.sql,jdk.charsets,jdk.incubator.vector,jdk.unsupported,jdk.xml.dom"/>
      <arg line="--no-header-files --no-man-pages --generate-cds-archive --output target/runtime"/>
    </exec>
    <tarball name="workbench-with-java-linux-${machine}" swt="gtk.linux.${machine}">
      <tarfileset dir="target/runtime" prefix="${release}/runtime" includes="bin/*,lib/jspawnhelper" filemode="755"/>
      <tarfileset dir="target/runtime" prefix="${release}/runtime" excludes="bin/*,lib/jspawnhelper,lib/server/classes_*.jsa"/>
    </tarball>
  </target>

  <target name="all" depends="portable,runtime"/>
</project>
