# The parts of /openapi/v1.json that no handler's signature gives. A schema that is referred to and is not here is generated.
openapi: "3.1.1"
info:
  title: SwanOrleans
  version: "1"
  description: >-
    Traffic engineering for a wide-area network. Any silo answers any route. Rates are in Mbps, and a load is a part of a capacity.
    An answer may gain keys, but a request with an unknown key is refused.
  license: {name: MIT, identifier: MIT}
security: [bearer: []]
tags:
  - {name: Grants, description: What a service's hosts call.}
  - {name: Intent, description: "What operators have said: the network, the services, the policy, the drains and the pause."}
  - {name: State, description: What the controller and the switches are doing.}
  - {name: Analysis, description: Questions about the plan in force. They change nothing.}
  - {name: Records, description: Events and usage.}
  - {name: Access, description: Tokens.}
  - {name: Emulation, description: Cuts and surges. Only swan up has these routes.}
  - {name: Silo, description: The process that answers.}
paths:
  /metrics:
    get:
      tags: [Silo]
      operationId: getMetrics
      summary: This silo's metrics, for Prometheus.
      description: Needs the token of a viewer, or of an admin.
      responses:
        "200": {description: OK, content: {text/plain: {schema: {type: string}}}}
        "401": {$ref: "#/components/responses/401"}
        "403": {$ref: "#/components/responses/403"}
        "429": {$ref: "#/components/responses/429"}
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: The first admin's token, a stored token, or a JWT from the configured issuer. swan up asks for none.
  headers:
    ETag: {description: "A digest of the content, the same on every silo.", schema: {type: string}}
  parameters:
    service:
      {name: service, in: path, required: true, description: A service's name., schema: &name {type: string, minLength: 1, maxLength: 253}}
    host: {name: host, in: path, required: true, description: A name that no other host of the service has., schema: *name}
    link: {name: link, in: path, required: true, description: "Either direction of a link, such as a>b.", schema: &text {type: string}}
    switch: {name: switch, in: path, required: true, description: A switch's name., schema: *text}
    id: {name: id, in: path, required: true, description: A token's id., schema: *text}
    If-Match: {name: If-Match, in: header, description: "Go ahead only if it has this ETag, or with * if it exists.", schema: *text}
    If-None-Match:
      {name: If-None-Match, in: header, description: "Go ahead only if it has another ETag, or with * if it does not exist.", schema: *text}
  responses:
    "400":
      description: The request has faults. Nothing has changed.
      content: &problem {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    "401": {description: There is no valid token., content: *problem}
    "403": {description: The token's role or service does not allow this., content: *problem}
    "404": {description: There is no such thing., content: *problem}
    "409": {description: This server cannot do that., content: *problem}
    "412": {description: Someone else has changed it since it was read. Nothing has changed., content: *problem}
    "413": {description: The body is too large., content: *problem}
    "429":
      description: Too many requests.
      headers: {Retry-After: {description: In seconds., schema: {type: integer}}}
      content: *problem
    "503": {description: The cluster or its storage did not answer. It is safe to send the request again., content: *problem}
  requestBodies:
    GrantRequest:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/GrantRequest"}
          example: {site: a, demands: [{destination: b, rateMbps: 2000}]}
    Network:
      required: true
      description: The same may be written in YAML, or in any other format that swan reads, if every link states its capacity.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Network"}
          example: &network {sites: [name: a, name: b], links: [{from: a, to: b, capacity: 1 Gbps}]}
    Intent:
      required: true
      description: The same may be written in YAML.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Intent"}
          example: {network: *network, services: [{name: backups, class: background}], policy: {scratch: 0.05}}
    ServiceDefinition:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/ServiceDefinition"}
          example: {class: elastic, weight: 2, prefixes: [10.1.8.0/24]}
    Policy:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Policy"}
          example: {method: bounded, maxLoad: 1.2, scratch: 0.05}
    PauseRequest:
      content:
        application/json:
          schema: {type: object, additionalProperties: false, properties: {reason: {type: [string, "null"], maxLength: 500}}}
          example: {reason: Upgrading switches.}
    TokenRequest:
      required: true
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [name, role]
            properties:
              name: *name
              role: {$ref: "#/components/schemas/Role"}
              service: {type: [string, "null"], description: "For the role host, and for no other."}
          example: {name: backup hosts, role: host, service: backups}
    Surge:
      required: true
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [factor]
            properties: {factor: {type: number, minimum: 0, maximum: 100}}
          example: {factor: 3}
  schemas:
    Problem:
      description: Problem details, as in RFC 9457.
      type: object
      required: [title, status]
      properties:
        type: *text
        title: *text
        status: {type: integer}
        detail: *text
        traceId: *text
        faults: {type: array, items: *text, description: "Each thing that is wrong, with its cure."}
    GrantRequest:
      description: What a host wants to send. It replaces the host's earlier demands.
      type: object
      additionalProperties: false
      required: [site, demands]
      properties:
        site: {type: string, description: Where the host is.}
        demands: {type: array, items: &rate {$ref: "#/components/schemas/DestinationRate"}}
        acknowledge: {type: [integer, "null"], format: int64, description: The id of the grant that the host now obeys.}
        waitSeconds: {type: number, minimum: 0, description: How long the answer may wait for the acknowledged grant to change.}
        holding: {type: [array, "null"], items: *rate, description: The rates of the host's unexpired grant.}
        holdingDscp: {type: [integer, "null"], description: The mark of that grant. Required with holding.}
        sent: {type: [array, "null"], items: *rate, description: The mean rates at which the host has sent since its last report.}
    ServiceDefinition:
      type: object
      additionalProperties: false
      required: [class]
      properties:
        name: {type: string, description: "Required in an intent. In a route that names the service, it must be the same."}
        class: &class {$ref: "#/components/schemas/TrafficClass"}
        weight: {type: number, minimum: 0.000001, maximum: 1000000, default: 1, description: Its share beside other services of its class.}
        prefixes: {type: [array, "null"], items: *text, maxItems: 64, description: The IPv4 source ranges that mark its packets.}
    Intent:
      description: All that operators have said, but for tokens.
      type: object
      additionalProperties: false
      properties:
        format: &format {type: integer, enum: [1]}
        network: {$ref: "#/components/schemas/Network"}
        services: {type: array, items: {$ref: "#/components/schemas/ServiceDefinition"}}
        policy: {$ref: "#/components/schemas/Policy"}
        drains: {type: array, items: {$ref: "#/components/schemas/Drain"}}
        pause: {type: object, required: [by, since], properties: {by: *text, since: {type: string, format: date-time}, reason: *text}}
    Network:
      type: object
      additionalProperties: false
      required: [sites]
      properties:
        format: *format
        sites: {type: array, minItems: 1, items: {$ref: "#/components/schemas/NetworkSite"}}
        links: {type: array, items: {$ref: "#/components/schemas/NetworkLink"}}
        riskGroups:
          description: Links, switches and sites that fail together.
          type: array
          items: {type: object, required: [name, members], properties: {name: *text, members: &texts {type: array, items: *text}}}
    NetworkSite:
      type: object
      additionalProperties: false
      required: [name]
      properties:
        name: *text
        latitude: {type: number, minimum: -90, maximum: 90}
        longitude: {type: number, minimum: -180, maximum: 180}
        prefixes: {type: array, items: *text, description: "The IPv4 ranges of its hosts. The n-th site's default is 10.n.0.0/16."}
        rules: &rules {type: integer, minimum: 1, description: A switch's table size. Without it there is no limit.}
        split: &split {type: string, enum: [groups, ranges], description: How a switch divides a flow among tunnels.}
        ranges: &ranges {type: integer, minimum: 2, maximum: 256, description: "With split ranges, how many a prefix is cut into."}
        switches:
          description: A list or a count. Without it the site is one switch of its own name.
          oneOf: [{type: array, items: {$ref: "#/components/schemas/NetworkSwitch"}}, {type: integer, minimum: 1, maximum: 64}]
    NetworkSwitch:
      type: object
      additionalProperties: false
      required: [name]
      properties:
        name: *text
        datapathId: {oneOf: [{type: integer, format: int64}, *text], description: "As text it may be hexadecimal, after 0x."}
        hostPort: &port {type: integer, format: int64, minimum: 1}
        rules: *rules
        split: *split
        ranges: *ranges
        address: {type: string, description: "tcp:HOST:PORT, where the controller dials it. Without it the switch dials in."}
    NetworkLink:
      type: object
      additionalProperties: false
      required: [from, to, capacity]
      properties:
        from: {type: string, description: A site or a switch.}
        to: {type: string, description: A site or a switch.}
        capacity: {oneOf: [&number {type: number}, *text], description: "In each direction. Mbps, or with a unit as in 400 Gbps."}
        latency: {oneOf: [*number, *text], description: "Milliseconds, or with a unit as in 250 us."}
        fromPort: *port
        toPort: *port
        oneWay: {type: boolean, default: false}
    Plan:
      type: object
      required: [format, links, flows]
      properties:
        format: *format
        links:
          type: array
          items:
            type: object
            required: [name, from, to, capacityMbps, latencyMs]
            properties: {name: *text, from: *text, to: *text, capacityMbps: *number, latencyMs: *number}
        flows: {type: array, items: {$ref: "#/components/schemas/PlannedFlow"}}
        bursts: {type: number, description: How many flows may burst together.}
        normalPeakLoad: *number
        burstPeakLoad: *number
        prices:
          description: What lets a later plan start from this one.
          type: array
          items: {type: object, properties: {link: *text, class: *class, fairRateMbps: *number, tollMs: *number}}
        fingerprint: {type: string, description: Recognizes an unedited plan for the same inputs.}
        timing: {type: object, properties: {pathsSeconds: *number, allocateSeconds: *number}}
    PlannedFlow:
      type: object
      required: [name, source, destination, class, splittable, demandMbps, rateMbps, tunnels]
      properties:
        name: *text
        source: *text
        destination: *text
        class: *class
        splittable: {type: boolean}
        weight: {type: number, default: 1}
        demandMbps: *number
        peakMbps: *number
        marginMbps: *number
        rateMbps: *number
        reason: {type: string, description: Why it cannot be served at all.}
        tunnels:
          description: One at rate 0 is installed and idle.
          type: array
          items: {type: object, required: [links, rateMbps], properties: {links: *texts, rateMbps: *number, burstShare: *number}}
    Explanation:
      type: object
      required: [format, shortfalls, fullLinks, upgrades, upgradeCandidates, upgradesTried]
      properties:
        format: *format
        shortfalls:
          type: array
          items:
            type: object
            required: [flow, shortMbps, cause, links, tables, why]
            properties:
              flow: *text
              shortMbps: *number
              cause: {type: string, enum: [fullLinks, pathLimit, unsplittable, ruleTables, noPath, other]}
              links: *texts
              tables: *texts
              why: *text
        fullLinks:
          type: array
          items:
            type: object
            required: [link, class, capacityMbps, classMbps, higherClassesMbps, scratchMbps, headroomMbps]
            properties:
              link: *text
              class: *class
              capacityMbps: *number
              classMbps: *number
              higherClassesMbps: *number
              scratchMbps: *number
              headroomMbps: *number
        upgrades:
          type: array
          items:
            type: object
            required: [link, capacityMbps, upgradedMbps, gainMbps]
            properties:
              {link: *text, capacityMbps: *number, upgradedMbps: *number, gainMbps: &rates {$ref: "#/components/schemas/ClassRates"}}
        upgradeCandidates: {type: integer}
        upgradesTried: {type: integer}
    WhatIf:
      type: object
      required: [format, carriedMbps, failures]
      properties:
        format: *format
        carriedMbps: *rates
        failures:
          description: Worst first.
          type: array
          items:
            type: object
            required: [kind, name, lostAtOnceMbps, lostAfterMbps, ownMbps, carriedAfterMbps, cutOff]
            properties:
              kind: {type: string, enum: [link, switch, site, group]}
              name: *text
              lostAtOnceMbps: *rates
              lostAfterMbps: *rates
              ownMbps: *rates
              carriedAfterMbps: *rates
              cutOff: *texts
