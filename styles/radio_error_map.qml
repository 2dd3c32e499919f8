<qgis version="3.22" styleCategories="Symbology">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="0.65" classificationMin="0" classificationMax="2.5">
      <rastershader>
        <colorrampshader colorRampType="DISCRETE" classificationMode="2" minimumValue="0" maximumValue="2.5">
          <item value="0.5" color="#e6f0f7" alpha="255" label="Up to 0.5°"/>
          <item value="0.75" color="#c0dbed" alpha="255" label="0.5° to 0.75°"/>
          <item value="1" color="#92c0df" alpha="255" label="0.75° to 1°"/>
          <item value="1.5" color="#f3a552" alpha="255" label="1° to 1.5°: above the limit"/>
          <item value="2.5" color="#d55e00" alpha="255" label="1.5° to 2.5°"/>
          <item value="inf" color="#7f2f04" alpha="255" label="Above 2.5°"/>
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>
