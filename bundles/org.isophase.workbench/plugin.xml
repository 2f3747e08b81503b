<?xml version="1.0" encoding="UTF-8"?>
<plugin>
  <extension id="product" point="org.eclipse.core.runtime.products">
    <product name="Isophase" application="org.eclipse.e4.ui.workbench.swt.E4Application">
      <property name="applicationXMI" value="org.isophase.workbench/Application.e4xmi"/>
      <property name="lifeCycleURI" value="bundleclass://org.isophase.workbench/org.isophase.workbench.internal.Lifecycle"/>
    </product>
  </extension>
</plugin>
