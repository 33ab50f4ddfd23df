openapi: 3.1.0
info:
  description: Solves partial differential equations on structured grids.
  title: Residuum
  version: "1"
servers:
- description: This service
  url: /
security:
- {}
- apiKey: []
paths:
  /api/v1/datasets:
    post:
      description: "NetCDF, GeoTIFF, an ESRI ASCII grid, .npy, .npz, .xlsx, PNG, CSV,\
        \ Matrix Market or a result as JSON; gzipped or not, as the body or in a form.\
        \ `decimal` (`point` or `comma`) and `labels` (`none`, `row`, `column` or\
        \ `both`) settle a table that could be read in two ways."
      operationId: addDataset
      parameters:
      - in: query
        name: decimal
        required: false
        schema:
          type:
          - string
          - "null"
      - in: query
        name: labels
        required: false
        schema:
          type:
          - string
          - "null"
      requestBody:
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              additionalProperties: false
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
        required: true
      responses:
        "201":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
          description: Created
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: "Upload a file of data, and learn how it was read"
      tags:
      - datasets
  /api/v1/datasets/{id}:
    delete:
      operationId: deleteDataset
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: Remove a dataset
      tags:
      - datasets
  /api/v1/datasets/{id}/preview:
    get:
      operationId: getDatasetPreview
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DatasetPreview"
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: "See a dataset's first variable as it was read, on at most 128 × 128\
        \ of its points"
      tags:
      - datasets
  /api/v1/examples:
    get:
      operationId: listExamples
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Examples"
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: List worked problems
      tags:
      - examples
  /api/v1/examples/{id}:
    get:
      operationId: getExample
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: "Get one worked problem, ready to submit"
      tags:
      - examples
  /api/v1/jobs:
    get:
      operationId: listJobs
      parameters:
      - in: query
        name: status
        required: false
        schema:
          type:
          - string
          - "null"
      - in: query
        name: limit
        required: false
        schema:
          type: integer
          format: int32
          default: 50
      - in: query
        name: cursor
        required: false
        schema:
          type:
          - string
          - "null"
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/JobPage"
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: "List jobs, newest first"
      tags:
      - jobs
    post:
      operationId: submitJob
      parameters:
      - in: query
        name: wait
        required: false
        schema:
          type:
          - number
          - "null"
          format: double
      - in: header
        name: Idempotency-Key
        required: false
        schema:
          type:
          - string
          - "null"
      requestBody:
        content:
          application/json:
            example:
              boundary:
                default: u = 0
              equation: -lap(u) = 1
              grid:
                x:
                  from: -1
                  points: 129
                  to: 1
                "y":
                  from: -1
                  points: 129
                  to: 1
              name: Flow in a square duct
            schema:
              $ref: "#/components/schemas/Problem"
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
          description: The job ended within the wait
        "202":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
          description: The job is accepted
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: Submit a problem
      tags:
      - jobs
  /api/v1/jobs/{id}:
    delete:
      operationId: deleteJob
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: Remove a job with its results
      tags:
      - jobs
    get:
      operationId: getJob
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: wait
        required: false
        schema:
          type:
          - number
          - "null"
          format: double
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: Get a job
      tags:
      - jobs
  /api/v1/jobs/{id}/cancel:
    post:
      operationId: cancelJob
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: Stop a job
      tags:
      - jobs
  /api/v1/jobs/{id}/events:
    get:
      description: "The events are `status` (a Job), `residual` (a Residual), `step`\
        \ (`step` and `time`), `level` (`level`, `nodes` and `estimate`) and last\
        \ `done` (a Job)."
      operationId: getEvents
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - in: header
        name: Last-Event-ID
        required: false
        schema:
          type: integer
          format: int64
          default: 0
      responses:
        "200":
          content:
            text/event-stream:
              schema:
                type: string
          description: The stream
        "204":
          description: The client has had `done` already
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: Follow a job by server-sent events
      tags:
      - jobs
  /api/v1/jobs/{id}/gauges:
    get:
      operationId: getGauges
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: format
        required: false
        schema:
          type:
          - string
          - "null"
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Gauges"
            text/csv:
              schema:
                type: string
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: "Get what a job's gauges have recorded, as JSON or CSV"
      tags:
      - jobs
  /api/v1/jobs/{id}/preview:
    get:
      operationId: getPreview
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Result"
          description: The fields after a recent step
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: "See a run in time as it goes, on at most 128 × 128 of its nodes"
      tags:
      - jobs
  /api/v1/jobs/{id}/probe:
    get:
      operationId: getProbe
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: x
        required: false
        schema:
          type:
          - number
          - "null"
          format: double
      - in: query
        name: "y"
        required: false
        schema:
          type:
          - number
          - "null"
          format: double
      - in: query
        name: z
        required: false
        schema:
          type:
          - number
          - "null"
          format: double
      - in: query
        name: snapshot
        required: false
        schema:
          type:
          - integer
          - "null"
          format: int32
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Probe"
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: Interpolate a job's fields at a point
      tags:
      - jobs
  /api/v1/jobs/{id}/problem:
    get:
      operationId: getProblem
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: "Get a job's problem, as it was submitted"
      tags:
      - jobs
  /api/v1/jobs/{id}/residuals:
    get:
      operationId: getResiduals
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: format
        required: false
        schema:
          type:
          - string
          - "null"
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Residuals"
            text/csv:
              schema:
                type: string
          description: The history
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: "Get a job's residuals, as JSON or CSV"
      tags:
      - jobs
  /api/v1/jobs/{id}/result:
    get:
      description: "`x`, `y` or `z` takes the slice through the nearest nodes. `npy`\
        \ and `png` hold one field, by default the first; `netcdf` holds all snapshots\
        \ unless one is named."
      operationId: getResult
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: format
        required: false
        schema:
          type: string
          enum:
          - json
          - csv
          - npy
          - vtk
          - netcdf
          - png
      - in: query
        name: field
        required: false
        schema:
          type:
          - string
          - "null"
      - in: query
        name: snapshot
        required: false
        schema:
          type:
          - integer
          - "null"
          format: int32
      - in: query
        name: stride
        required: false
        schema:
          type: integer
          format: int32
          default: 1
      - in: query
        name: x
        required: false
        schema:
          type:
          - number
          - "null"
          format: double
      - in: query
        name: "y"
        required: false
        schema:
          type:
          - number
          - "null"
          format: double
      - in: query
        name: z
        required: false
        schema:
          type:
          - number
          - "null"
          format: double
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Result"
            application/x-netcdf:
              schema:
                type: string
                format: binary
            application/x-npy:
              schema:
                type: string
                format: binary
            application/x-vtk:
              schema:
                type: string
                format: binary
            image/png:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: Download a job's result
      tags:
      - jobs
  /api/v1/methods:
    get:
      operationId: listMethods
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Methods"
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: List the methods
      tags:
      - methods
  /api/v1/plans:
    post:
      operationId: planProblem
      requestBody:
        content:
          application/json:
            example:
              boundary:
                default: u = 0
              equation: -lap(u) = 1
              grid:
                x:
                  from: -1
                  points: 129
                  to: 1
                "y":
                  from: -1
                  points: 129
                  to: 1
              name: Flow in a square duct
            schema:
              $ref: "#/components/schemas/Problem"
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Plan"
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: "Check a problem and say what would run, without solving it"
      tags:
      - plans
  /api/v1/studies:
    post:
      operationId: submitStudy
      parameters:
      - in: query
        name: wait
        required: false
        schema:
          type:
          - number
          - "null"
          format: double
      - in: header
        name: Idempotency-Key
        required: false
        schema:
          type:
          - string
          - "null"
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/StudyRequest"
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Study"
          description: The study ended within the wait
        "202":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Study"
          description: The study is accepted
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: Submit a study
      tags:
      - studies
  /api/v1/studies/{id}:
    delete:
      operationId: deleteStudy
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: Remove a study with its jobs
      tags:
      - studies
    get:
      operationId: getStudy
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: wait
        required: false
        schema:
          type:
          - number
          - "null"
          format: double
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Study"
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: Get a study
      tags:
      - studies
  /api/v1/studies/{id}/cancel:
    post:
      operationId: cancelStudy
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Study"
          description: OK
        "4XX":
          $ref: "#/components/responses/Error"
        "5XX":
          $ref: "#/components/responses/Error"
      summary: Stop all of a study's jobs
      tags:
      - studies
components:
  responses:
    Error:
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/ErrorReply"
      description: "What is wrong, and where"
  schemas:
    Axis:
      anyOf:
      - type: object
        additionalProperties: false
        properties:
          from:
            $ref: "#/components/schemas/Number"
          periodic:
            type: boolean
          points:
            $ref: "#/components/schemas/Number"
            description: May be left out with accuracy.tolerance
          to:
            $ref: "#/components/schemas/Number"
        required:
        - from
        - to
      - type: object
        additionalProperties: false
        properties:
          nodes:
            type: array
            items:
              $ref: "#/components/schemas/Number"
          periodic:
            type: boolean
          to:
            $ref: "#/components/schemas/Number"
            description: The end of the period
        required:
        - nodes
    Boundary:
      type: object
      additionalProperties:
        anyOf:
        - $ref: "#/components/schemas/Condition"
        - type: array
          items:
            $ref: "#/components/schemas/Condition"
      description: Further keys are the names of the grid's holes
      properties:
        default:
          anyOf:
          - $ref: "#/components/schemas/Condition"
          - type: array
            items:
              $ref: "#/components/schemas/Condition"
        edge:
          anyOf:
          - $ref: "#/components/schemas/Condition"
          - type: array
            items:
              $ref: "#/components/schemas/Condition"
        xmax:
          anyOf:
          - $ref: "#/components/schemas/Condition"
          - type: array
            items:
              $ref: "#/components/schemas/Condition"
        xmin:
          anyOf:
          - $ref: "#/components/schemas/Condition"
          - type: array
            items:
              $ref: "#/components/schemas/Condition"
        ymax:
          anyOf:
          - $ref: "#/components/schemas/Condition"
          - type: array
            items:
              $ref: "#/components/schemas/Condition"
        ymin:
          anyOf:
          - $ref: "#/components/schemas/Condition"
          - type: array
            items:
              $ref: "#/components/schemas/Condition"
        zmax:
          anyOf:
          - $ref: "#/components/schemas/Condition"
          - type: array
            items:
              $ref: "#/components/schemas/Condition"
        zmin:
          anyOf:
          - $ref: "#/components/schemas/Condition"
          - type: array
            items:
              $ref: "#/components/schemas/Condition"
    Condition:
      anyOf:
      - type: object
        additionalProperties: false
        properties:
          type:
            type: string
            enum:
            - dirichlet
          value:
            $ref: "#/components/schemas/Value"
          where:
            $ref: "#/components/schemas/Value"
        required:
        - type
        - value
      - type: object
        additionalProperties: false
        properties:
          derivative:
            $ref: "#/components/schemas/Value"
          type:
            type: string
            enum:
            - neumann
          where:
            $ref: "#/components/schemas/Value"
        required:
        - type
      - type: object
        additionalProperties: false
        properties:
          inflow:
            $ref: "#/components/schemas/Value"
          type:
            type: string
            enum:
            - flux
          where:
            $ref: "#/components/schemas/Value"
        required:
        - inflow
        - type
      - type: object
        additionalProperties: false
        properties:
          ambient:
            $ref: "#/components/schemas/Value"
          transfer:
            $ref: "#/components/schemas/Value"
          type:
            type: string
            enum:
            - robin
          where:
            $ref: "#/components/schemas/Value"
        required:
        - transfer
        - type
      - type: object
        additionalProperties: false
        properties:
          type:
            type: string
            enum:
            - open
          where:
            $ref: "#/components/schemas/Value"
        required:
        - type
      - type: object
        additionalProperties: false
        properties:
          type:
            type: string
            enum:
            - absorbing
          where:
            $ref: "#/components/schemas/Value"
        required:
        - type
      - type: object
        additionalProperties: false
        properties:
          type:
            type: string
            enum:
            - wall
          where:
            $ref: "#/components/schemas/Value"
        required:
        - type
      - type: string
        description: "A typed condition, such as u = 0"
      - type: object
        additionalProperties: false
        properties:
          condition:
            type: string
          where:
            $ref: "#/components/schemas/Value"
        required:
        - condition
    Dataset:
      type: object
      properties:
        extent:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/Span"
        format:
          type: string
        id:
          type: string
        kind:
          type: string
        labels:
          type: array
          items:
            type: string
        range:
          type: array
          items:
            type: number
            format: double
        shape:
          type: array
          items:
            type: integer
            format: int32
        variables:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/DatasetVariable"
        warnings:
          type: array
          items:
            type: string
      required:
      - extent
      - format
      - id
      - kind
      - labels
      - shape
      - variables
      - warnings
    DatasetPreview:
      type: object
      properties:
        axes:
          type: object
          additionalProperties:
            type: array
            items:
              type: number
              format: double
        fields:
          type: object
          additionalProperties:
            type: array
            items:
              type: array
              items:
                type: number
                format: double
    DatasetReference:
      type: object
      additionalProperties: false
      properties:
        dataset:
          type: string
        snapshot:
          $ref: "#/components/schemas/Number"
          description: By default the last
        variable:
          type: string
          description: Which array of a file that has several
        x:
          $ref: "#/components/schemas/Extent"
          description: Where the first and the last sample lie
        "y":
          $ref: "#/components/schemas/Extent"
          description: Where the first and the last sample lie
        z:
          $ref: "#/components/schemas/Extent"
          description: Where the first and the last sample lie
      required:
      - dataset
    DatasetVariable:
      type: object
      properties:
        extent:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/Span"
        missing:
          type: integer
          format: int64
        range:
          type: array
          items:
            type: number
            format: double
        shape:
          type: array
          items:
            type: integer
            format: int32
      required:
      - extent
      - missing
      - shape
    Diffusivity:
      anyOf:
      - $ref: "#/components/schemas/Value"
      - type: object
        additionalProperties: false
        properties:
          x:
            $ref: "#/components/schemas/Value"
          "y":
            $ref: "#/components/schemas/Value"
          z:
            $ref: "#/components/schemas/Value"
        required:
        - x
    Discretization:
      type: object
      additionalProperties: false
      properties:
        convection:
          type: string
          description: How first derivatives are weighted
          enum:
          - auto
          - centered
          - upwind
          - exponential
          - supg
        degree:
          $ref: "#/components/schemas/Number"
          description: The degree of the elements
        discontinuityCapturing:
          type: boolean
          description: Adds diffusion at sharp layers to supg
        group:
          type: boolean
          description: Interpolates nonlinear terms from the nodes
        method:
          type: string
          description: Differences or elements
          enum:
          - finite-difference
          - finite-element
    Equation:
      anyOf:
      - type: object
        additionalProperties: false
        properties:
          source:
            $ref: "#/components/schemas/Value"
          type:
            type: string
            enum:
            - poisson
        required:
        - type
      - type: object
        additionalProperties: false
        properties:
          capacity:
            $ref: "#/components/schemas/Value"
          diffusivity:
            $ref: "#/components/schemas/Diffusivity"
          reaction:
            $ref: "#/components/schemas/Value"
          source:
            $ref: "#/components/schemas/Value"
          type:
            type: string
            enum:
            - diffusion
          velocity:
            type: array
            items:
              $ref: "#/components/schemas/Value"
        required:
        - type
      - type: object
        additionalProperties: false
        properties:
          fields:
            type: object
            additionalProperties:
              type: object
              additionalProperties: false
              properties:
                boundary:
                  $ref: "#/components/schemas/Boundary"
                capacity:
                  $ref: "#/components/schemas/Value"
                diffusivity:
                  $ref: "#/components/schemas/Diffusivity"
                exact:
                  anyOf:
                  - $ref: "#/components/schemas/Value"
                  - type: object
                    additionalProperties:
                      $ref: "#/components/schemas/Value"
                initial:
                  anyOf:
                  - $ref: "#/components/schemas/Value"
                  - type: object
                    additionalProperties:
                      $ref: "#/components/schemas/Value"
                reaction:
                  $ref: "#/components/schemas/Value"
                source:
                  $ref: "#/components/schemas/Value"
                velocity:
                  type: array
                  items:
                    $ref: "#/components/schemas/Value"
          type:
            type: string
            enum:
            - system
        required:
        - fields
        - type
      - type: object
        additionalProperties: false
        properties:
          diffusivity:
            $ref: "#/components/schemas/Diffusivity"
          flux:
            type: array
            items:
              $ref: "#/components/schemas/Value"
          source:
            $ref: "#/components/schemas/Value"
          type:
            type: string
            enum:
            - conservation-law
        required:
        - flux
        - type
      - type: object
        additionalProperties: false
        properties:
          initialRate:
            $ref: "#/components/schemas/Value"
          source:
            $ref: "#/components/schemas/Value"
          speed:
            $ref: "#/components/schemas/Value"
          type:
            type: string
            enum:
            - wave
        required:
        - speed
        - type
      - type: object
        additionalProperties: false
        properties:
          depth:
            $ref: "#/components/schemas/Value"
          gravity:
            $ref: "#/components/schemas/Number"
          initialVelocity:
            type: array
            items:
              $ref: "#/components/schemas/Value"
          manning:
            $ref: "#/components/schemas/Value"
            description: "Manning's n, for the friction of a nonlinear flow"
          nonlinear:
            type: boolean
            description: With a shore that moves
          type:
            type: string
            enum:
            - shallow-water
        required:
        - depth
        - type
      - type: object
        additionalProperties: false
        properties:
          matrix:
            anyOf:
            - type: array
              items:
                type: array
                items:
                  type: number
            - type: object
              additionalProperties: false
              properties:
                matrixMarket:
                  type: string
              required:
              - matrixMarket
            - $ref: "#/components/schemas/DatasetReference"
          rhs:
            $ref: "#/components/schemas/Value"
          type:
            type: string
            enum:
            - linear-system
        required:
        - matrix
        - rhs
        - type
      - type: string
        description: "A typed equation, such as u_t = lap(u)"
      - type: array
        description: A system of typed equations
        items:
          type: string
    ErrorEstimate:
      type: object
      properties:
        dominant:
          type: string
        inflow:
          type: object
          additionalProperties:
            type: number
            format: double
        integral:
          type: number
          format: double
        norm:
          type: string
        order:
          type: number
          format: double
        space:
          type: number
          format: double
        time:
          type: number
          format: double
    ErrorNorms:
      type: object
      properties:
        max:
          type: number
          format: double
        rms:
          type: number
          format: double
      required:
      - max
      - rms
    ErrorReply:
      type: object
      additionalProperties: false
      properties:
        detail:
          type: string
        errors:
          type: array
          items:
            type: object
            additionalProperties: false
            properties:
              message:
                type: string
              pointer:
                type: string
            required:
            - message
            - pointer
        status:
          type: integer
        title:
          type: string
        type:
          type: string
      required:
      - detail
      - errors
      - status
      - title
      - type
    Example:
      type: object
      properties:
        description:
          type: string
        id:
          type: string
        problem:
          $ref: "#/components/schemas/Problem"
        title:
          type: string
        topic:
          type: string
      required:
      - description
      - id
      - problem
      - title
      - topic
    Examples:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Example"
      required:
      - items
    Extent:
      type: object
      additionalProperties: false
      properties:
        from:
          $ref: "#/components/schemas/Number"
        to:
          $ref: "#/components/schemas/Number"
      required:
      - from
      - to
    FieldSummary:
      type: object
      properties:
        error:
          $ref: "#/components/schemas/ErrorNorms"
        estimate:
          $ref: "#/components/schemas/ErrorEstimate"
        estimatedError:
          type: number
          format: double
        inflow:
          type: object
          additionalProperties:
            type: number
            format: double
        integral:
          type: number
          format: double
        max:
          type: number
          format: double
        min:
          type: number
          format: double
        production:
          type: number
          format: double
      required:
      - max
      - min
    Gauges:
      type: object
      additionalProperties: false
      properties:
        gauges:
          type: object
          additionalProperties:
            type: object
            additionalProperties:
              type: array
              items:
                type:
                - number
                - "null"
        times:
          type: array
          items:
            type: number
      required:
      - gauges
      - times
    Grid:
      type: object
      additionalProperties: false
      properties:
        coordinates:
          type: string
          enum:
          - cartesian
          - cylindrical
          - spherical
        holes:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/Value"
          description: "By name, a formula that is true within each hole"
        inside:
          $ref: "#/components/schemas/Value"
          description: True within the domain
        x:
          $ref: "#/components/schemas/Axis"
        "y":
          $ref: "#/components/schemas/Axis"
        z:
          $ref: "#/components/schemas/Axis"
      required:
      - x
    Job:
      type: object
      properties:
        equation:
          type: string
        finishedAt:
          type: string
          format: date-time
        id:
          type: string
        links:
          $ref: "#/components/schemas/Links"
        name:
          type: string
        progress:
          $ref: "#/components/schemas/Progress"
        startedAt:
          type: string
          format: date-time
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        submittedAt:
          type: string
          format: date-time
        summary:
          $ref: "#/components/schemas/Summary"
      required:
      - equation
      - id
      - links
      - progress
      - status
      - submittedAt
    JobPage:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Job"
        next:
          type:
          - string
          - "null"
      required:
      - items
    JobReference:
      type: object
      additionalProperties: false
      properties:
        field:
          type: string
          description: By default the first
        job:
          type: string
        snapshot:
          $ref: "#/components/schemas/Number"
          description: By default the last
        x:
          $ref: "#/components/schemas/Extent"
          description: Where the first and the last sample lie
        "y":
          $ref: "#/components/schemas/Extent"
          description: Where the first and the last sample lie
        z:
          $ref: "#/components/schemas/Extent"
          description: Where the first and the last sample lie
      required:
      - job
    Links:
      type: object
      properties:
        events:
          type: string
        problem:
          type: string
        residuals:
          type: string
        result:
          type: string
        self:
          type: string
        study:
          type: string
      required:
      - events
      - problem
      - residuals
      - result
      - self
    Method:
      type: object
      properties:
        description:
          type: string
        family:
          type: string
        name:
          type: string
        needs:
          type: array
          items:
            type: string
        options:
          type: array
          items:
            type: string
      required:
      - description
      - family
      - name
      - needs
      - options
    Methods:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Method"
        nonlinearMethods:
          type: array
          items:
            type: string
        preconditioners:
          type: array
          items:
            type: string
        schemes:
          type: object
          additionalProperties:
            type: array
            items:
              type: string
      required:
      - items
      - nonlinearMethods
      - preconditioners
      - schemes
    NodeValues:
      anyOf:
      - type: array
        items:
          type:
          - number
          - "null"
      - type: array
        items:
          type: array
          items:
            type:
            - number
            - "null"
      - type: array
        items:
          type: array
          items:
            type: array
            items:
              type:
              - number
              - "null"
      description: "Indexed [z][y][x]; null outside the domain"
    Number:
      type:
      - number
      - string
      description: "A number, or a formula of constants"
    Plan:
      type: object
      properties:
        mathml:
          type: string
        memoryBytes:
          type: integer
          format: int64
        method:
          type: string
        methods:
          type: array
          items:
            type: string
        nodes:
          type: integer
          format: int64
        nonlinearMethod:
          type: string
        preconditioner:
          type: string
        quick:
          type: boolean
        scheme:
          type: string
        step:
          type: number
          format: double
        understood:
          type: string
        warnings:
          type: array
          items:
            type: string
        why:
          type: string
      required:
      - mathml
      - memoryBytes
      - method
      - methods
      - nodes
      - quick
      - understood
      - warnings
      - why
    Probe:
      type: object
      properties:
        fields:
          type: object
          additionalProperties:
            type:
            - number
            - "null"
        time:
          type: number
          format: double
      required:
      - fields
      - time
    Problem:
      type: object
      additionalProperties: false
      properties:
        accuracy:
          type: object
          additionalProperties: false
          properties:
            estimate:
              type: boolean
              description: Estimates the error
            tolerance:
              $ref: "#/components/schemas/Number"
              description: Refines until the estimate is below this part of each field's
                range
        boundary:
          $ref: "#/components/schemas/Boundary"
        discretization:
          $ref: "#/components/schemas/Discretization"
        equation:
          $ref: "#/components/schemas/Equation"
        exact:
          anyOf:
          - $ref: "#/components/schemas/Value"
          - type: object
            additionalProperties:
              $ref: "#/components/schemas/Value"
        grid:
          $ref: "#/components/schemas/Grid"
        initial:
          anyOf:
          - $ref: "#/components/schemas/Value"
          - type: object
            additionalProperties:
              $ref: "#/components/schemas/Value"
        modes:
          type: object
          additionalProperties: false
          properties:
            count:
              $ref: "#/components/schemas/Number"
            method:
              type: string
              enum:
              - auto
              - lobpcg
              - shift-invert
            near:
              $ref: "#/components/schemas/Number"
              description: By default the lowest
        name:
          type: string
        outputs:
          type: object
          additionalProperties:
            type: string
          description: "Further fields, as formulas of the solution and its derivatives"
        parameters:
          type: object
          additionalProperties:
            anyOf:
            - $ref: "#/components/schemas/Value"
            - $ref: "#/components/schemas/Table"
        solver:
          $ref: "#/components/schemas/Solver"
        time:
          $ref: "#/components/schemas/Time"
      required:
      - equation
    Progress:
      type: object
      properties:
        fraction:
          type: number
          format: double
      required:
      - fraction
    Refinement:
      type: object
      properties:
        converging:
          type: boolean
        differences:
          type: array
          items:
            type: number
            format: double
        estimatedError:
          type: number
          format: double
        message:
          type: string
        observedOrder:
          type: number
          format: double
      required:
      - converging
      - differences
      - message
    Residual:
      type: object
      properties:
        iteration:
          type: integer
          format: int64
        level:
          type: string
        outer:
          type: integer
          format: int64
        residual:
          type: number
          format: double
        seconds:
          type: number
          format: double
      required:
      - iteration
      - level
      - outer
      - residual
      - seconds
    Residuals:
      type: object
      properties:
        residuals:
          type: array
          items:
            $ref: "#/components/schemas/Residual"
      required:
      - residuals
    Result:
      type: object
      additionalProperties: false
      properties:
        axes:
          type: object
          additionalProperties:
            type: array
            items:
              type: number
        fields:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/NodeValues"
        slice:
          type: object
          additionalProperties:
            type: number
        time:
          type: number
        times:
          type: array
          items:
            type: number
      required:
      - axes
      - fields
      - time
      - times
    Solver:
      type: object
      additionalProperties: false
      properties:
        criterion:
          type: string
          description: What the tolerance bounds
          enum:
          - residual
          - change
          - rms-correction
        cycle:
          type: string
          description: The multigrid cycle
          enum:
          - v
          - w
          - f
        maxIterations:
          $ref: "#/components/schemas/Number"
          description: The most iterations of one solve
        method:
          type: string
          description: The linear method
          enum:
          - auto
          - jacobi
          - gauss-seidel
          - sor
          - ssor
          - line-sor
          - adi
          - sip
          - pseudo-transient
          - steepest-descent
          - cg
          - cr
          - gcr
          - orthomin
          - minres
          - symmlq
          - gmres
          - bicgstab
          - cgs
          - multigrid
          - fmg
          - amg
          - thomas
          - banded-lu
          - lu
          - fft
          - cyclic-reduction
        nonlinear:
          type: object
          additionalProperties: false
          properties:
            continuation:
              type: object
              additionalProperties: false
              properties:
                from:
                  $ref: "#/components/schemas/Number"
                parameter:
                  type: string
              required:
              - from
              - parameter
            maxIterations:
              $ref: "#/components/schemas/Number"
              description: The most nonlinear iterations of one solve
            method:
              type: string
              description: The nonlinear method
              enum:
              - auto
              - newton
              - picard
              - pseudo-transient
              - fas
              - nonlinear-sor
            relaxation:
              $ref: "#/components/schemas/Number"
              description: The part of each correction that is taken
            step:
              $ref: "#/components/schemas/Number"
              description: The first step in pseudo time
            tolerance:
              $ref: "#/components/schemas/Number"
              description: The relative residual at which to stop
        omega:
          $ref: "#/components/schemas/Number"
          description: The relaxation factor
        ordering:
          type: string
          description: The order of a sweep
          enum:
          - lexicographic
          - red-black
        parameter:
          $ref: "#/components/schemas/Number"
          description: "ρ of adi, or α of sip"
        postSweeps:
          $ref: "#/components/schemas/Number"
          description: Sweeps after the coarse correction
        preSweeps:
          $ref: "#/components/schemas/Number"
          description: Sweeps before the coarse correction
        preconditioner:
          type: string
          description: For a Krylov method
          enum:
          - none
          - jacobi
          - ssor
          - ilu
          - milu
          - rilu
          - multigrid
          - amg
        restart:
          $ref: "#/components/schemas/Number"
          description: The directions that are kept
        restriction:
          type: string
          description: Full or half weighting
          enum:
          - full
          - half
        smoother:
          type: string
          description: The relaxation on each level
          enum:
          - jacobi
          - gauss-seidel
          - sor
          - ssor
          - line-sor
          - adi
          - sip
          - pseudo-transient
        tolerance:
          $ref: "#/components/schemas/Number"
          description: The value of the criterion at which to stop
    Span:
      type: object
      properties:
        from:
          type: number
          format: double
        to:
          type: number
          format: double
      required:
      - from
      - to
    Study:
      type: object
      properties:
        id:
          type: string
        jobs:
          type: array
          items:
            $ref: "#/components/schemas/Job"
        kind:
          type: string
        refinement:
          $ref: "#/components/schemas/Refinement"
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        submittedAt:
          type: string
          format: date-time
      required:
      - id
      - jobs
      - kind
      - status
      - submittedAt
    StudyRequest:
      type: object
      additionalProperties: false
      properties:
        problem:
          $ref: "#/components/schemas/Problem"
        refine:
          type: object
          additionalProperties: false
          properties:
            levels:
              type: integer
        solvers:
          type: array
          items:
            $ref: "#/components/schemas/Solver"
        sweep:
          type: object
          additionalProperties: false
          properties:
            pointer:
              type: string
            values:
              type: array
              items:
                type:
                - number
                - string
                - boolean
                - object
          required:
          - pointer
          - values
      required:
      - problem
    Summary:
      type: object
      properties:
        conditionNumber:
          type: number
          format: double
        convergenceFactor:
          type: number
          format: double
        eigenvalueErrors:
          type: array
          items:
            type: number
            format: double
        eigenvalues:
          type: array
          items:
            type: number
            format: double
        fields:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/FieldSummary"
        iterations:
          type: integer
          format: int64
        message:
          type: string
        method:
          type: string
        nonlinearIterations:
          type: integer
          format: int64
        nonlinearMethod:
          type: string
        omega:
          type: number
          format: double
        points:
          type: array
          items:
            type: integer
            format: int32
        preconditioner:
          type: string
        reason:
          type: string
        residual:
          type: number
          format: double
        resumedAt:
          type: number
          format: double
        runUp:
          type: number
          format: double
        scheme:
          type: string
        seconds:
          type: number
          format: double
        steps:
          type: integer
          format: int64
        unknowns:
          type: integer
          format: int64
        warnings:
          type: array
          items:
            type: string
        why:
          type: string
      required:
      - fields
      - iterations
      - message
      - method
      - nonlinearIterations
      - reason
      - seconds
      - steps
      - unknowns
      - warnings
      - why
    Table:
      type: object
      additionalProperties: false
      properties:
        table:
          anyOf:
          - type: array
            items:
              type: array
              items:
                type: number
          - $ref: "#/components/schemas/DatasetReference"
          - $ref: "#/components/schemas/JobReference"
      required:
      - table
    Time:
      type: object
      additionalProperties: false
      properties:
        allowUnstable:
          type: boolean
          description: Takes a step past the stability limit
        artificialViscosity:
          $ref: "#/components/schemas/Number"
          description: "The width of a shock, in cells"
        end:
          $ref: "#/components/schemas/Number"
        flux:
          type: string
          description: "The Riemann solver of muscl, weno5 and upwind"
          enum:
          - rusanov
          - hll
          - hllem
        gauges:
          type: array
          items:
            type: object
            additionalProperties: false
            properties:
              name:
                type: string
              x:
                $ref: "#/components/schemas/Number"
              "y":
                $ref: "#/components/schemas/Number"
              z:
                $ref: "#/components/schemas/Number"
            required:
            - name
            - x
        limiter:
          type: string
          description: The slope limiter of muscl
          enum:
          - minmod
          - van-leer
          - mc
          - superbee
        scheme:
          type: string
          description: The time scheme
          enum:
          - auto
          - ftcs
          - backward-euler
          - crank-nicolson
          - tr-bdf2
          - adi
          - lod
          - strang
          - taylor-galerkin
          - lax
          - upwind
          - upwind2
          - leapfrog
          - lax-wendroff
          - godunov
          - muscl
          - staggered
          - ssprk43
          - rkc
          - etdrk4
          - weno5
        snapshots:
          anyOf:
          - $ref: "#/components/schemas/Number"
          - type: array
            items:
              $ref: "#/components/schemas/Number"
          description: "A count, or a list of times"
        step:
          $ref: "#/components/schemas/Number"
          description: "Without it, the service chooses the steps"
        tolerance:
          $ref: "#/components/schemas/Number"
          description: The relative error that a chosen step may make
      required:
      - end
    Value:
      anyOf:
      - type:
        - number
        - string
      - $ref: "#/components/schemas/NodeValues"
      - $ref: "#/components/schemas/DatasetReference"
      - $ref: "#/components/schemas/JobReference"
      description: "A number, a formula, node values, a dataset, or a job's result"
  securitySchemes:
    apiKey:
      description: Needed only if the service has keys
      scheme: bearer
      type: http
