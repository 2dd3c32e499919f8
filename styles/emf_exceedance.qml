<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="categorizedSymbol"
               attr="if(coalesce(attribute('meaning'), 'above_level') != 'above_level', attribute('meaning'), if(unit = 'kV/m' AND &quot;limit&quot; = 4, 'above_4', 'above_level'))">
    <categories>
      <category value="above_limit" symbol="0" label="Above its own limit" render="true"/>
      <category value="warning_signs" symbol="1" label="Within the limit; needs warning signs" render="true"/>
      <category value="above_4" symbol="2" label="Area above 4 kV/m" render="true"/>
      <category value="above_level" symbol="3" label="Above the level; land use not known" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="130,10,10,215"/>
          <prop k="style" v="solid"/>
          <prop k="outline_color" v="255,255,255,255"/>
          <prop k="outline_width" v="0.3"/>
          <prop k="outline_style" v="solid"/>
        </layer>
      </symbol>
      <symbol name="1" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="120,60,0,150"/>
          <prop k="style" v="f_diagonal"/>
          <prop k="outline_color" v="120,60,0,255"/>
          <prop k="outline_width" v="0.4"/>
          <prop k="outline_style" v="dash"/>
        </layer>
      </symbol>
      <symbol name="2" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="60,60,60,170"/>
          <prop k="style" v="b_diagonal"/>
          <prop k="outline_color" v="60,60,60,255"/>
          <prop k="outline_width" v="0.4"/>
          <prop k="outline_style" v="dash"/>
        </layer>
      </symbol>
      <symbol name="3" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="60,60,60,170"/>
          <prop k="style" v="b_diagonal"/>
          <prop k="outline_color" v="60,60,60,255"/>
          <prop k="outline_width" v="0.4"/>
          <prop k="outline_style" v="dash"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
